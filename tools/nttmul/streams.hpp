// Descriptors that the command inherits. Whoever shares one may have made it non-blocking.
#pragma once

#include <sys/types.h>

#include <span>
#include <string>
#include <string_view>

namespace nttmul::command {

/// A copy of an inherited descriptor, or -1 with errno set. It takes the place of no standard
/// stream that is closed.
int duplicate(int descriptor);

/// Throws if an operand's path names a descriptor that was not inherited, which by now may be one
/// of the command's own.
void require_inherited(const std::string& path);

/// As read(2), but it outlasts signals and waits for data.
ssize_t read_some(int descriptor, std::span<char> bytes);

/// Likewise waits for room. Returns 0, or the errno that stopped it.
int write_all(int descriptor, std::string_view bytes);

/// Throws "cannot VERB NAME: " and the words for an errno.
[[noreturn]] void throw_stream_error(const char* verb, const std::string& name, int cause);

/// Makes std::cout and std::cerr write by write_all.
void use_patient_streams();

/// Throws if anything that was sent to std::cout has failed.
void flush_standard_output();

}  // namespace nttmul::command
