# Each folder uses only those before it.
subdir('problem')
subdir('model')
subdir('hamiltonian')
subdir('discrete')
subdir('nlp')
subdir('estimate')
subdir('solution')
subdir('driver')
