"""The long checks that are no part of `make test`: the fuzzer and the soak."""
