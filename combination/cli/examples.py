"""The examples that `--help` prints."""

_EXAMPLES = {
    "entails": (
        "rules.rifps people.ttl --profile rdfs --ask 'ex:john[ex:uncleOf -> ex:mary]'",
        "ontology.ttl --profile owl-dl --goal conclusion.ttl",
    ),
    "satisfiable": ("ontology.ttl data.ttl --profile owl-rl",),
    "closure": (
        "rules.rifps people.ttl --new -o inferred.ttl",
        "ontology.ttl data.nt.gz --profile owl-rl --count",
    ),
    "query": (
        "rules.rifps people.ttl --ask '?who[ex:uncleOf -> ?child]'",
        "ontology.ttl data.ttl --profile owl-rl --sparql question.rq --format csv",
    ),
    "explain": (
        "rules.rifps people.ttl --ask 'ex:john # ex:Uncle'",
        "ontology.ttl data.ttl --profile owl-rl --html clash.html",
    ),
    "check": ("rules.rifps --dialect core", "rules.swrl ontology.ttl --dl-safe"),
    "convert": ("rules.rifps --to xml -o rules.rif", "ontology.owl --to swrl --format text"),
    "embed": ("rules.rifps people.ttl --profile rdfs -o all.rifps",),
    "test": ("cases/ --junit report.xml", "manifest.ttl --only 'rdfms-*' --verbose"),
    "completion": (
        "bash > ~/.local/share/bash-completion/completions/rif",
        'zsh > "$fpath[1]/_rif"',
        "fish > ~/.config/fish/completions/rif.fish",
    ),
}


def of_command(name: str) -> str:
    """The examples that end one command's help."""
    return _listing([f"{name} {arguments}" for arguments in _EXAMPLES[name]])


def of_program() -> str:
    """The examples and exit codes that end `rif --help`."""
    firsts = [f"{name} {_EXAMPLES[name][0]}" for name in ("entails", "query", "closure")]
    return f"{_listing(firsts)}\n\nexit codes: 0 yes, 1 no, 2 bad input or usage, 3 unknown"


def _listing(commands: list[str]) -> str:
    return "examples:" + "".join(f"\n  rif {command}" for command in commands)
