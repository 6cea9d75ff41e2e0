"""What every reader shares, those of RDF included: bytes, formats, tokens, IRIs and XML."""
