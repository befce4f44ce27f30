#include <nttmul/mpi.hpp>
#include <vector>

// Each rank has a limb of all ones. The square of B^n - 1 is (B^n - 2) B^n + 1.
int main(int argc, char** argv) {
  MPI_Init(&argc, &argv);
  const std::vector<mp_limb_t> a{~mp_limb_t{0}};
  const std::vector<mp_limb_t> r = nttmul::mpi::fft_mul(MPI_COMM_WORLD, a, a);
  int rank = 0;
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  MPI_Finalize();
  return r == (rank == 0 ? std::vector<mp_limb_t>{1, 0} : std::vector{a[0] - 1, a[0]}) ? 0 : 1;
}
