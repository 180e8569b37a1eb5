"""A kernel that runs many notebooks in turn, and so imports the libraries only once.

It draws each figure, but makes no PNG of it. The site's build gives each chapter a new kernel.
"""

import atexit

from nbval.kernel import RunningKernel, start_new_kernel

ARGUMENTS = ["--InlineBackend.figure_formats=[]", "--HistoryManager.hist_file=:memory:"]
AFRESH = """\
import gc, os, ipywidgets
gc.set_threshold(100_000)
os.chdir({folder!r})
ipywidgets.Widget.close_all()
%reset -f"""


class SharedKernel(RunningKernel):
    """What nbval gets in place of a new kernel."""

    running = None  # the manager and the client

    def __init__(self, kernel_name, cwd, startup_timeout):
        if not (self.running and self.running[0].is_alive()):
            SharedKernel.running = start_new_kernel(
                startup_timeout, kernel_name, extra_arguments=ARGUMENTS
            )
            atexit.register(self.running[0].shutdown_kernel, now=True)
        self.km, self.kc = self.running
        self._ensure_iopub_up()
        self.kc.execute(AFRESH.format(folder=cwd))

    def execute_cell_input(self, cell_input, allow_stdin=None):
        """nbval keeps no history, and without it IPython ignores the ";" that silences a cell."""
        return self.kc.execute(cell_input, allow_stdin=allow_stdin, stop_on_error=False)

    def stop(self):
        """It stays for the next notebook."""
