// What a run's figures belong to.
#pragma once

#include <string>

namespace nttmul::bench {

/// With its family and model, since a virtual machine may give only the brand.
std::string cpu_name();

}  // namespace nttmul::bench
