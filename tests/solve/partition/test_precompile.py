import gc

from teamgain.solve.common.run import Run
from teamgain.solve.jit.kernel import Kernel
from teamgain.solve.partition.precompile import precompile


def test_every_kernel_of_a_split_is_reached_and_has_one_signature(monkeypatch):
    called, call_each = set(), Run.call_each

    def watched(run, kernel, *arguments):
        called.add(kernel)
        return call_each(run, kernel, *arguments)

    monkeypatch.setattr(Run, "call_each", watched)
    precompile()
    kernels = {
        each
        for each in gc.get_objects()
        if type(each) is Kernel and each.py_func.__module__.startswith("teamgain.solve.partition")
    }
    assert called == kernels
    assert [len(kernel.dispatcher.overloads) for kernel in kernels] == [1] * len(kernels)
