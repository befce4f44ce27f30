// A reference to a lambda, for a parameter. With std::function, the hundreds of lambdas here would
// take a good part of the time to compile.
#pragma once

namespace nttmul::test {

class Action {
 public:
  template <class F>
  Action(const F& f) : f_(&f), call_([](const void* g) { (*static_cast<const F*>(g))(); }) {}

  void operator()() const { call_(f_); }

 private:
  const void* f_;
  void (*call_)(const void*);
};

}  // namespace nttmul::test
