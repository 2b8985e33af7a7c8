import os
import signal
import sys
from pathlib import Path

from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")

# Programs installed beside this Python are found even when its environment was not activated.
os.environ["PATH"] = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"

# A shell's background job ignores Ctrl-C, and would hand that on to the commands that tests stop with it.
signal.signal(signal.SIGINT, signal.default_int_handler)
