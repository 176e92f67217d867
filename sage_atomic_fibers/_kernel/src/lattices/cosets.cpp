#include "lattices/cosets.hpp"

namespace atomic_fibers {

Cosets::Cosets(Lattice kernel_, Flags sign_free_, std::shared_ptr<const Moves> graver_basis)
    : kernel(std::move(kernel_)), sign_free(std::move(sign_free_)), moves(std::move(graver_basis)),
      orthant(Box::orthant(sign_free)), norm(Objective::norm(*moves, sign_free)),
      bounded(!Walker(*moves).any_move(Point(dimension()), orthant, [](size_t) { return true; })) {}

}  // namespace atomic_fibers
