"""A ring with so few points that one node owns most of it."""
import bisect
import hashlib


def position(text):
    return int.from_bytes(hashlib.md5(text.encode()).digest()[:4], "big")


POINTS = sorted((position(f"cache-{node}"), node) for node in range(4))


def node_of(key: str) -> int:
    after = bisect.bisect(POINTS, (position(key), 0))
    return POINTS[after % len(POINTS)][1]
