#include <cstddef>
#include <cstdint>

struct Tile {
  uint32_t x, y;
};

struct TileHash {
  size_t operator()(const Tile &tile) const { return (size_t(tile.x) << 32) + tile.y; }
};
