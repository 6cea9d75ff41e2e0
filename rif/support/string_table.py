"""Many distinct strings, numbered and held in one array, with no Python object for any of them.

A text is its UTF-8, padded with 0xFF to whole 64-bit words. UTF-8 never has that byte, and there is
at least one, so equal words mean equal texts. Texts of one width make a matrix, which NumPy copies,
hashes and compares a row at a time. A hash only says where to look; the words always decide.
"""

import os
import re
from collections.abc import Collection, Iterable, Iterator, Sequence
from copy import copy
from functools import cache
from typing import Any, TypeAlias, overload

import numpy as np
from numpy.typing import NDArray

Indices: TypeAlias = NDArray[np.int64]
_Words: TypeAlias = NDArray[np.uint64]

_PAD = b"\xff"
_PADDING = np.frombuffer(b"".join((b"\0" * kept).ljust(8, _PAD) for kept in range(9)), np.uint64)
_ERRORS = "surrogatepass"
_SEED = np.uint64(int.from_bytes(os.urandom(8)))  # so that no file can be made to collide
_FREE = -1
_AT_A_TIME = 1 << 16


class Batch:
    """Spans of a buffer of UTF-8, ready to be numbered. Batches can be made on several threads."""

    def __init__(self, data: bytes | NDArray[np.uint8], starts: Indices, lengths: Indices) -> None:
        self.data, self.starts, self.lengths = np.frombuffer(data, np.uint8), starts, lengths
        self.hashes = np.empty(len(starts), np.uint64)
        self.groups: list[tuple[Indices, _Words]] = []  # of one width: the indices and their rows
        for width, indices in _by_width(lengths):
            some = starts[indices]
            if (lacking := int(some.max()) + 8 * width - len(self.data)) > 0:
                self.data = np.append(self.data, np.zeros(lacking + 256, np.uint8))
            rows = _rows(self.data, some, width)
            first = width - _step(width - 1)  # the first word that may hold padding
            kept = lengths[indices][:, None] - np.arange(8 * first, 8 * width, 8)
            rows[:, first:] |= _PADDING.take(kept, mode="clip")
            self.hashes[indices] = _hashes(rows)
            self.groups.append((indices, rows))

    @classmethod
    def of(cls, texts: Iterable[str]) -> "Batch":
        """A batch of these strings."""
        encoded = [text.encode(errors=_ERRORS) for text in texts]
        lengths = np.fromiter(map(len, encoded), np.int64, len(encoded))
        return cls(b"".join(encoded), lengths.cumsum() - lengths, lengths)


class StringTable(Sequence[str]):
    """A set of strings that are numbered in order of arrival.

    They are found through a hash table with linear probing, which is at most half full.
    """

    def __init__(self) -> None:
        self._count = self._size = 0  # of texts and of words; the arrays have room beyond them
        self._words = np.empty(0, np.uint64)
        self._starts = np.empty(0, np.int64)  # in bytes
        self._lengths = np.empty(0, np.int32)
        self._hashes = np.empty(0, np.uint64)
        self._slots = np.full(2, _FREE, np.int32)

    def __reduce__(self) -> tuple[type, tuple[list[str]]]:
        return list, (list(self),)  # another process has other hashes

    def copy(self) -> "StringTable":
        """An independent copy."""
        twin = StringTable()
        vars(twin).update((name, copy(value)) for name, value in vars(self).items())
        return twin

    def __len__(self) -> int:
        return self._count

    @overload
    def __getitem__(self, index: int) -> str: ...
    @overload
    def __getitem__(self, index: slice) -> list[str]: ...
    def __getitem__(self, index: int | slice) -> str | list[str]:
        if isinstance(index, slice):
            return self.take(np.arange(*index.indices(self._count)))
        index = range(self._count)[index]
        start = self._starts.item(index)
        return (
            self._bytes[start : start + self._lengths.item(index)].tobytes().decode(errors=_ERRORS)
        )

    def __iter__(self) -> Iterator[str]:
        for start in range(0, self._count, _AT_A_TIME):
            yield from self[start : start + _AT_A_TIME]

    def take(self, indices: NDArray[np.integer]) -> list[str]:
        """The strings at these indices."""
        found = np.empty(len(indices), object)
        for width, some in _by_width(self._lengths[indices]):
            rows = _rows(self._bytes, self._starts[indices[some]], width)
            found[some] = _decoded(rows, self._lengths[indices[some]])
        return found.tolist()

    def find(self, text: str) -> int | None:
        """The index of a string, or None if it is not here."""
        data = text.encode(errors=_ERRORS)
        data = data.ljust(8 * _width(len(data)), _PAD)
        slot = _hashes(np.frombuffer(data, np.uint64)[None]).item() >> self._shift
        while (index := self._slots.item(slot)) != _FREE:
            start = self._starts.item(index)
            if self._words[start // 8 : (start + len(data)) // 8].tobytes() == data:
                return int(index)
            slot = (slot + 1) % len(self._slots)
        return None

    def __contains__(self, text: object) -> bool:
        return isinstance(text, str) and self.find(text) is not None

    def index(self, text: Any, start: int = 0, stop: int | None = None) -> int:
        """The index of a string, or `ValueError`, as for any sequence."""
        index = self.find(text) if isinstance(text, str) else None
        if index is None or index not in range(self._count)[start:stop]:
            raise ValueError(f"{text!r} is not among the texts")
        return index

    def starting_with(self, prefix: str) -> Indices:
        """The indices of the strings with this prefix."""
        data = prefix.encode(errors=_ERRORS)
        indices = np.flatnonzero(self._lengths[: self._count] >= len(data))
        for offset in reversed(range(len(data))):  # IRIs tend to begin alike
            indices = indices[self._bytes[self._starts[indices] + offset] == data[offset]]
        return indices

    def unlike(self, pattern: bytes) -> Iterator[str]:
        """The texts whose UTF-8 does not match, in any order. The pattern may not match 0xFF."""
        if "" in self and not re.fullmatch(pattern, b""):
            yield ""
        data = self._bytes[: 8 * self._size].data
        search = re.compile(rb"\xff*+(?:(?:%b)\xff++)*+([^\xff]*+)" % pattern).finditer(data)
        yield from (match[1].decode(errors=_ERRORS) for match in search if match[1])

    def characters(self) -> set[str]:
        """The characters that occur in the strings."""
        data, found = self._bytes[: 8 * self._size].tobytes(), set[int]()
        while data := data.translate(None, bytes(found) + _PAD):
            common = {byte for byte in data[:: len(data) // 4096 + 1] if byte < 0x80}
            if not common:
                break
            found |= common
        return {*map(chr, found), *data.decode(errors=_ERRORS)}

    def merge(self, other: "StringTable") -> Indices:
        """Add the other's texts, and give their indices here."""
        cuts = range(_AT_A_TIME, len(other), _AT_A_TIME)
        spans = (np.split(column[: len(other)], cuts) for column in (other._starts, other._lengths))
        parts = zip(*spans, strict=True)
        return np.concatenate([self.add(Batch(other._bytes, *part)) for part in parts])

    def add(self, batch: Batch) -> Indices:
        """Add the batch's strings, and give the index of each."""
        self._make_room(len(batch.hashes))
        indices, slots = self._claim(batch, (batch.hashes >> self._shift).view(np.int64))
        waiting = np.arange(len(indices))
        while len(wrong := self._mismatched(batch, indices[waiting])):  # their hashes collide
            batch = Batch(batch.data, batch.starts[wrong], batch.lengths[wrong])
            waiting = waiting[wrong]
            indices[waiting], slots = self._claim(batch, (slots[wrong] + 1) % len(self._slots))
        return indices

    def _claim(self, batch: Batch, slots: Indices) -> tuple[Indices, Indices]:
        """From these slots on, the first text of the same hash; if there is none, its own."""
        count = self._count
        own = np.arange(count, count + len(slots))
        self._hashes[count : count + len(slots)] = batch.hashes
        indices = self._probe(own, slots, self._hashes)
        is_new = indices == own
        if len(new := is_new.nonzero()[0]):
            self._count += len(new)
            own[new] = self._slots[slots[new]] = np.arange(count, self._count)
            recent = (indices >= count).nonzero()[0]
            indices[recent] = own[indices[recent] - count]
            self._hashes[count : self._count] = batch.hashes[new]
            self._lengths[count : self._count] = batch.lengths[new]
            for some, rows in batch.groups:
                chosen = is_new[some].nonzero()[0]
                self._store(indices[some[chosen]], rows.take(chosen, axis=0))
        return indices, slots

    def _probe(self, indices: Indices, slots: Indices, keys: NDArray[Any]) -> Indices:
        """Move each of `slots` on until it holds an index of the same key; a free one is taken."""
        found, wanted = np.empty_like(indices), keys.take(indices)
        waiting, tried = np.arange(len(indices)), slots
        while len(waiting):
            held = self._slots.take(tried)
            # Of several values for one slot the last is assigned, and the earliest should win.
            free = (held == _FREE).nonzero()[0][::-1]
            self._slots[tried[free]] = indices[waiting[free]]
            held[free] = self._slots.take(tried[free])
            found[waiting] = held
            others = (keys.take(held) != wanted).nonzero()[0]
            waiting, wanted = waiting[others], wanted[others]
            tried = slots[waiting] = (tried[others] + 1) & (len(self._slots) - 1)
        return found

    def _mismatched(self, batch: Batch, indices: Indices) -> Indices:
        wrong = [np.empty(0, np.int64)]
        starts = self._starts.take(indices)
        for some, rows in batch.groups:
            self._words = _with_room(self._words, self._size, rows.shape[1])
            differs = _rows(self._bytes, starts[some], rows.shape[1]) != rows
            if differs.any():
                wrong.append(some[differs.any(axis=1)])
        return np.sort(np.concatenate(wrong))

    def _store(self, indices: Indices, rows: _Words) -> None:
        self._words = _with_room(self._words, self._size, rows.size)
        start, self._size = self._size, self._size + rows.size
        self._words[start : self._size] = rows.ravel()
        self._starts[indices] = np.arange(8 * start, 8 * self._size, 8 * rows.shape[1])

    def _make_room(self, more: int) -> None:
        count = self._count
        self._starts = _with_room(self._starts, count, more)
        self._lengths = _with_room(self._lengths, count, more)
        self._hashes = _with_room(self._hashes, count, more)
        if 2 * (count + more) > len(self._slots):
            self._slots = np.full(4 << (count + more).bit_length(), _FREE, np.int32)
            indices = np.arange(count)
            self._probe(indices, (self._hashes[:count] >> self._shift).view(np.int64), indices)

    @property
    def _bytes(self) -> NDArray[np.uint8]:
        return self._words.view(np.uint8)

    @property
    def _shift(self) -> int:
        """A hash's high bits are its first slot."""
        return 65 - len(self._slots).bit_length()


def indices_of(texts: Sequence[str], wanted: Collection[str]) -> dict[str, int]:
    """Those of the wanted that are among the distinct texts, with their indices."""
    if isinstance(texts, StringTable):
        return {text: index for text in wanted if (index := texts.find(text)) is not None}
    return {text: index for index, text in enumerate(texts) if text in wanted}


def starting_with(texts: Sequence[str], prefix: str) -> dict[str, int]:
    """Those of the distinct texts that have the prefix, with their indices."""
    if isinstance(texts, StringTable):
        indices = texts.starting_with(prefix)
        return dict(zip(texts.take(indices), indices.tolist(), strict=True))
    return {text: index for index, text in enumerate(texts) if text.startswith(prefix)}


def _step(full_words: int) -> int:
    """Long texts share a few widths, at most an eighth apart, so that there are few matrices."""
    return 1 << max(0, full_words.bit_length() - 4)


def _width(length: int) -> int:
    return (length // 8 | _step(length // 8) - 1) + 1


def _by_width(lengths: NDArray[np.integer]) -> Iterator[tuple[int, Indices]]:
    full_words = lengths >> 3
    present = np.bincount(full_words).nonzero()[0].tolist()
    for width in sorted({_width(8 * count) for count in present}):
        step = _step(width - 1)
        alike = full_words if step == 1 else full_words | step - 1
        yield width, (alike == width - 1).nonzero()[0]


def _rows(data: NDArray[np.uint8], starts: Indices, width: int) -> _Words:
    windows: NDArray[np.void]
    windows = np.ndarray(len(data) - 8 * width + 1, f"V{8 * width}", data, strides=(1,))
    return windows[starts].view(np.uint64).reshape(-1, width)


def _decoded(rows: _Words, lengths: NDArray[np.integer]) -> list[str]:
    data, starts = rows.tobytes(), np.arange(len(rows)) * rows.strides[0]
    spans = map(slice, starts.tolist(), (starts + lengths).tolist())
    if data.replace(_PAD, b" ").isascii():
        return list(map(data.decode("latin-1").__getitem__, spans))
    return [data[span].decode(errors=_ERRORS) for span in spans]


def _hashes(rows: _Words) -> _Words:
    """A hash of each row.

    A product carries bits only upwards, so the high half of a word is first folded down.
    """
    folded = rows >> 32
    folded ^= rows
    return _mixed(folded @ _multipliers(rows.shape[1]))


@cache
def _multipliers(width: int) -> _Words:
    return _mixed(_mixed(np.arange(width, dtype=np.uint64) + _SEED)) | np.uint64(1)


def _mixed(words: _Words) -> _Words:
    words ^= words >> 31
    words *= np.uint64(0x9E3779B97F4A7C15)
    return words


def _with_room(array: NDArray[Any], used: int, more: int) -> NDArray[Any]:
    if used + more <= len(array):
        return array
    grown = np.empty(2 * (used + more), array.dtype)
    grown[:used] = array[:used]
    return grown
