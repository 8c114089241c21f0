#include "scan.hpp"

#include <atomic>
#include <stdexcept>

namespace skewcodes {

namespace {

const Scanner* scanner_on(int path, const Tile& shape) {
    return path == AVX512 ? avx512_scanner(shape) : path == AVX2 ? avx2_scanner(shape) : portable_scanner(shape);
}

std::atomic<int>& selected() {
    static std::atomic<int> path{path_available(AVX512) ? AVX512 : path_available(AVX2) ? AVX2 : PORTABLE};
    return path;
}

}  // namespace

bool path_available(int path) { return path >= PORTABLE && path <= AVX512 && scanner_on(path, Tile{}); }

int current_path() { return selected(); }

void select_path(int path) {
    if (!path_available(path)) throw std::invalid_argument("this processor lacks that path");
    selected() = path;
}

const Scanner& scanner_for(const Tile& shape) { return *scanner_on(selected(), shape); }

}  // namespace skewcodes
