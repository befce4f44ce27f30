// GMP's own code, found when it is first needed: the process may load GMP late, or never.
#pragma once

#include <atomic>

#define NTTMUL_QUOTE(name) #name

/// GMP's own `function`, by the name that its macro in gmp.h stands for.
#define NTTMUL_ORIGINAL(function) \
  nttmul::detail::Original<decltype(function), NTTMUL_QUOTE(function)>::call

namespace nttmul::detail {

/// The address of a function in the process's GMP, which then stays loaded. Without any GMP it
/// ends the process, as the dynamic loader would have for the same call.
void* gmp_function(const char* name);

/// The version of that GMP, or "" if it does not say.
const char* gmp_release();

template <unsigned Size>
struct SymbolName {
  constexpr SymbolName(const char (&name)[Size]) {
    for (unsigned i = 0; i < Size; ++i) {
      text[i] = name[i];
    }
  }
  char text[Size]{};
};

template <typename Function, SymbolName Name>
class Original;

/// Like a PLT slot: one indirect jump, which at first leads to the look-up. It takes no lock,
/// because a caller may hold the loader's; threads that race find the same address.
template <typename Result, typename... Arguments, bool Noexcept, SymbolName Name>
class Original<Result(Arguments...) noexcept(Noexcept), Name> {
 public:
  static Result call(Arguments... arguments) {
    return target_.load(std::memory_order_acquire)(arguments...);
  }

 private:
  using Pointer = Result (*)(Arguments...);

  static Result resolve(Arguments... arguments) {
    target_.store(reinterpret_cast<Pointer>(gmp_function(Name.text)), std::memory_order_release);
    return call(arguments...);
  }

  static inline std::atomic<Pointer> target_{resolve};
};

}  // namespace nttmul::detail
