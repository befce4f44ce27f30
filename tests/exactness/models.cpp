#include "exactness/models.hpp"

#include <boost/test/unit_test.hpp>

#include "backend/double_lanes.hpp"
#include "backend/ifma_lanes.hpp"
#include "backend/montgomery_lanes.hpp"
#include "backend/schedules.hpp"
#include "exactness/bound_lanes.hpp"
#include "kernel/instantiate.hpp"

namespace nttmul::test {
namespace {

/// Enough of an instruction set to name a lane type and to read its constants.
template <class Schedule>
struct NoInstructions : Schedule {
  using Ints = Word;
  using Vec = Word;
  static void fma() = delete;
  static void fms() = delete;
  static void fnma() = delete;
  static void madd_low() = delete;
  static void madd_high() = delete;
};

using Avx512ifma = BoundLanes<detail::IfmaLanes<NoInstructions<detail::Avx512ifmaSchedule>>>;
using Avx512f = BoundLanes<detail::DoubleLanes<NoInstructions<detail::Avx512fSchedule>>>;
using Avx2 = BoundLanes<detail::DoubleLanes<NoInstructions<detail::Avx2Schedule>>>;
using Neon = BoundLanes<detail::DoubleLanes<NoInstructions<detail::NeonSchedule>>>;
using Portable = BoundLanes<detail::MontgomeryLanes<detail::Scalars>>;

/// A model of eight lanes whose growth may be that of L.
template <class L>
using Wide = std::conditional_t<L::growth.product == Avx512f::growth.product, Avx512f, Avx512ifma>;

template <class L>
constexpr bool shares_codelets = L::width < Wide<L>::width&& L::growth.product ==
                                 Wide<L>::growth.product&& L::growth.limit == Wide<L>::growth.limit;

}  // namespace
}  // namespace nttmul::test

namespace nttmul::detail {

/// A codelet is the same steps at every width, and the codelets are slow to compile. So a narrow
/// model runs its own for the fewest rows, and the others eight lanes at a time.
template <class Real, int Count, int Even>
requires(Count != min_rows && test::shares_codelets<Real>) inline constexpr ColumnKernels
    column_kernels_of<test::BoundLanes<Real>, Count, Even> =
        column_kernels_of<test::Wide<Real>, Count>;

}  // namespace nttmul::detail

namespace nttmul::test {
namespace {

template <class L>
constexpr Model model_of(const char* name) {
  return {name, L::width, Contract::of<L>(), detail::kernels_for<L>()};
}

constexpr std::array models{model_of<Avx512ifma>("avx512ifma"), model_of<Avx512f>("avx512f"),
                            model_of<Avx2>("avx2"), model_of<Neon>("neon"),
                            model_of<Portable>("portable")};

void check_faults(const Model& model, const Findings& findings) {
  BOOST_TEST(findings.faults == 0U,
             model.name << ": " << findings.faults << " faults; first: " << findings.first_fault);
}

}  // namespace

std::span<const Model> all_models() { return models; }

Findings check_clean(const Model& model, Action work, const Conditions& conditions) {
  Findings findings = audit(model.contract, work, conditions);
  check_faults(model, findings);
  BOOST_TEST(findings.wraps == 0U, model.name << ": " << findings.wraps << " words may overflow");
  return findings;
}

void check_faultless(const Model& model, Action work) {
  check_faults(model, audit(model.contract, work));
}

}  // namespace nttmul::test
