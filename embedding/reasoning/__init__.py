"""Questions about rule documents and graphs under one profile: verdicts, closures and proofs."""
