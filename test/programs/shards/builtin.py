import zlib


def by_builtin(key: str, shards: int) -> int:
    return abs(hash(key)) % shards


def by_checksum(key: str, shards: int) -> int:
    return zlib.crc32(key.encode()) % shards
