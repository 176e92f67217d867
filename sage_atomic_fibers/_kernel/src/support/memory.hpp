// Containers that count their bytes, so that a run ends in an exception at the memory limit.
#pragma once

#include <cstddef>
#include <new>
#include <vector>

namespace atomic_fibers {

struct MemoryLimitReached : std::bad_alloc {
    const char* what() const noexcept override { return "the memory limit is reached"; }
};

void set_memory_limit(std::size_t bytes);
std::size_t memory_limit();
std::size_t memory_in_use();

void* allocate_counted(std::size_t bytes);
void release_counted(void* memory, std::size_t bytes) noexcept;

template <class T>
struct Counted {
    using value_type = T;
    Counted() = default;
    template <class U>
    Counted(const Counted<U>&) {}
    T* allocate(std::size_t count) { return static_cast<T*>(allocate_counted(count * sizeof(T))); }
    void deallocate(T* memory, std::size_t count) { release_counted(memory, count * sizeof(T)); }
    friend bool operator==(Counted, Counted) { return true; }
    friend bool operator!=(Counted, Counted) { return false; }
};

template <class T>
using Vector = std::vector<T, Counted<T>>;

}  // namespace atomic_fibers
