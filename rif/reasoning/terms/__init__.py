"""What the engine's ids denote: the term dictionary, congruence closure, and the way back."""
