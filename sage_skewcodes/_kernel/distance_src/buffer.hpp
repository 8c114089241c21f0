// The memory of the tables, which serves one filling after another.
#pragma once

#include <cstdint>
#include <cstdlib>
#include <new>
#include <vector>

namespace skewcodes {

// Zeroed memory that is not touched here. A large table is then mapped by the threads that fill it, and not by one
// while the others wait.
template <class T>
struct Untouched {
    using value_type = T;
    Untouched() = default;
    template <class Other>
    Untouched(const Untouched<Other>&) {}

    T* allocate(size_t count) {
        if (void* memory = std::calloc(count, sizeof(T))) return static_cast<T*>(memory);
        throw std::bad_alloc();
    }
    void deallocate(T* memory, size_t) { std::free(memory); }
    void construct(T*) {}
    bool operator==(Untouched) const { return true; }
    bool operator!=(Untouched) const { return false; }
};
using Buffer = std::vector<uint32_t, Untouched<uint32_t>>;

// Makes room for so many entries. The old ones are freed first, and not kept.
inline void grow(Buffer& list, size_t size) {
    if (list.size() >= size) return;
    list = Buffer();
    list.resize(size);
}

}  // namespace skewcodes
