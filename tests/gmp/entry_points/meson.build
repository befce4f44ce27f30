entry_points_sources = files(
  'call.cpp',
  'division.cpp',
  'main.cpp',
  'memory.cpp',
  'operands.cpp',
  'powers.cpp',
  'products.cpp',
  'radix.cpp',
)
