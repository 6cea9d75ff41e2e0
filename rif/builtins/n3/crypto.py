"""N3's `crypto:` built-ins, which hash strings."""

from hashlib import sha1

from rif.builtins.n3.family import N3Family

family = N3Family("crypto")


@family.result("sha")
def _sha(text: str) -> str:
    return sha1(text.encode(), usedforsecurity=False).hexdigest()
