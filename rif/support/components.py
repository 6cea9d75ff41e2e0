"""Connected components, as of the literals of a rule that share variables."""

from collections.abc import Collection, Hashable, Iterator, Sequence


def components(keys: Sequence[Collection[Hashable]]) -> Iterator[list[int]]:
    """The indices of the items, which have these keys, in the least groups that share no key."""
    holders: dict[Hashable, list[int]] = {}
    for index, own in enumerate(keys):
        for key in own:
            holders.setdefault(key, []).append(index)
    seen: set[int] = set()
    for first in range(len(keys)):
        component, waiting = [], [first]
        while waiting:
            if (index := waiting.pop()) not in seen:
                seen.add(index)
                component.append(index)
                waiting += (other for key in keys[index] for other in holders.pop(key, ()))
        if component:
            yield component
