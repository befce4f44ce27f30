examples = {}
foreach name : ['lucas_lehmer', 'pi']
  examples += {
    name: executable(
      name,
      name + '.cpp',
      dependencies: [nttmul_dep, gmpxx_dep],
    ),
  }
endforeach
