"""The examples of `--help`, and completion as each shell that is at hand does it."""

import re
import shlex
import shutil
import subprocess
from pathlib import Path

import pytest

from combination.cli.arguments import parser
from tests.support import PATIENCE, rif

COMMANDS = re.findall(r"^    (\w+)", parser().format_help(), re.MULTILINE)
# Each prints what it offers for the line in its first argument. zsh completes only on a terminal.
DRIVERS = {
    "bash": r"""
        source ./script; read -ra COMP_WORDS <<< "$1"; [[ $1 == *' ' ]] && COMP_WORDS+=('')
        COMP_CWORD=$((${#COMP_WORDS[@]} - 1))
        _rif rif "${COMP_WORDS[COMP_CWORD]}" "${COMP_WORDS[COMP_CWORD-1]}"
        ((${#COMPREPLY[@]})) && echo "${COMPREPLY[@]}" || compgen -f "${COMP_WORDS[COMP_CWORD]}"
    """,
    "fish": "source ./script; complete -C $argv[-1] | cut -f1",
    "zsh": r"""
        zmodload zsh/zpty; zpty shell zsh -fi
        zpty -w shell 'autoload compinit; compinit -uD; source ./script'
        zpty -w shell 'rif() { echo "<""$@[-1]>" }'
        zpty -w shell "$1"$'\t'
        zpty -r shell out '*<[^"]*>*'; echo ${${${out##*<}%%>*}%=}
    """,
}


@pytest.mark.parametrize("command", COMMANDS)
def test_each_command_has_examples_that_are_good_usage(command):
    examples = re.findall(rf"^  rif ({command} .*)", rif(command, "--help").out, re.MULTILINE)
    assert examples
    for example in examples:
        assert parser().parse_args(shlex.split(example.partition(" > ")[0])).run.__name__ == command


@pytest.mark.parametrize(
    ("line", "word"),
    [
        ("rif ent", "entails"),
        ("rif closure a.ttl --ne", "--new"),
        ("rif entails --profile pd", "pd-star"),
        ("rif convert a.n3 --to sw", "swrl"),
        ("rif entails --goal peo", "people.ttl"),
        ("rif closure --new peo", "people.ttl"),
        ("rif completion f", "fish"),
    ],
)
@pytest.mark.parametrize("shell", DRIVERS)
@pytest.mark.usefixtures("scratch")
def test_completion(shell, line, word):
    if not shutil.which(shell):
        pytest.skip(f"{shell} is not installed")
    Path("script").write_text(rif("completion", shell).out)
    Path("people.ttl").touch()
    command = [shell, "-c", DRIVERS[shell], shell, line]
    done = subprocess.run(command, capture_output=True, text=True, timeout=PATIENCE)
    assert (done.stdout.split()[:1], done.stderr) == ([word], "")  # fish goes on to near matches
