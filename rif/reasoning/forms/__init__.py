"""The forms in which literals were written, followed through the rules that copy them."""
