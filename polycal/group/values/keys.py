"""What a relationship is known by. History and pins use it, so they outlive the relationship."""

from typing import Any, Self

# People's ids in sorted order. The same people may have several relationships, so pass a key
# along: one that is made again from its people is that of their first.
RelationshipKey = tuple[str, ...]


class _FurtherKey(tuple[str, ...]):
    """For one more relationship of the same people: still their ids, but equal only to itself."""

    number: int

    def __new__(cls, people: tuple[str, ...], number: int) -> Self:
        key = super().__new__(cls, people)
        key.number = number
        return key

    def __eq__(self, other: object) -> bool:
        return isinstance(other, tuple) and _whole(self) == _whole(other)

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __lt__(self, other: RelationshipKey) -> bool:
        return _whole(self) < _whole(other)

    def __gt__(self, other: RelationshipKey) -> bool:
        return _whole(self) > _whole(other)

    def __le__(self, other: RelationshipKey) -> bool:
        return not self > other

    def __ge__(self, other: RelationshipKey) -> bool:
        return not self < other

    def __hash__(self) -> int:
        return hash(_whole(self))

    def __repr__(self) -> str:
        return repr(_whole(self))

    def __reduce__(self) -> tuple[Any, ...]:
        return _FurtherKey, _whole(self)


def relationship_key(*people: str, number: int = 1) -> RelationshipKey:
    key = tuple(sorted(people))
    return key if number == 1 else _FurtherKey(key, number)


def number_of(key: RelationshipKey) -> int:
    return key.number if isinstance(key, _FurtherKey) else 1


def as_texts(key: RelationshipKey) -> tuple[str, ...]:
    """A plain tuple that stands for no other key."""
    return (*key, str(key.number)) if isinstance(key, _FurtherKey) else key


def _whole(key: RelationshipKey) -> tuple[tuple[str, ...], int]:
    return tuple(key), number_of(key)
