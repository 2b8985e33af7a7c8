"""What the engine costs on each emulated target."""

import functools
import tempfile
from collections import Counter
from dataclasses import dataclass, field
from pathlib import Path

from benchmarks import workloads
from benchmarks.counting import BEAT, CONFIG, ENGINE, Cost, Processor
from benchmarks.image import Image, compile_core, stack_bytes
from uncuff._verify.script import BEAT_FIELDS, CUFF, ECG, PPG
from uncuff._verify.targets import TARGETS
from uncuff_ref.types import NONE

RATE = "Instructions per second, PPG"
RATE_WITH_ECG = "Instructions per second, PPG and ECG"
WORST_CALL = "Worst sample call, instructions"
CUFF_CALL = "Worst cuff reading, instructions"
FLASH, STATE, STACK = "Flash, bytes", "State, bytes", "Worst-case stack, bytes"

CORTEX_M0_GOALS = {
    RATE: 42_000,
    RATE_WITH_ECG: 80_000,
    WORST_CALL: 30_000,
    FLASH: 12_288,
    STATE: 2048,
    STACK: 512,
}


@dataclass
class Run:
    settled: Cost = field(default_factory=Cost)  # all sample calls after workloads.SETTLED_S
    settled_s: float = 0
    worst: Cost = field(default_factory=Cost)  # the dearest sample call
    stage_worst: Counter = field(default_factory=Counter)  # each stage's most in any one sample call
    worst_cuff: int = 0
    stack_used: int = 0
    beats: list = field(default_factory=list)

    def per_second(self, count):
        return round(count / self.settled_s)


def run(image, script):
    """Run the script on the image. Its beats must be the host's, or the counts would be of something else."""
    processor = Processor(image)
    processor.write(CONFIG, script.config)
    assert processor.call("ucf_init", ENGINE, CONFIG)[0] == 0
    result = Run(settled_s=script.seconds - workloads.SETTLED_S)
    unsettled = workloads.SETTLED_S * workloads.PPG_HZ
    for kind, first, second in script:
        if kind == CUFF:
            result.worst_cuff = max(
                result.worst_cuff, processor.call("ucf_cuff", ENGINE, first, second)[1].total
            )
            continue
        if kind == ECG:
            _, cost = processor.call("ucf_push_ecg", ENGINE, first)
        else:
            complete, cost = processor.call("ucf_push_ppg", ENGINE, first, second, BEAT)
            if complete:
                result.beats.append(processor.read(BEAT, len(BEAT_FIELDS)))
        if unsettled <= 0:
            result.settled.add(cost)
        unsettled -= kind == PPG
        result.worst = max(result.worst, cost, key=lambda call: call.total)
        result.stage_worst |= cost.by_stage
    while processor.call("ucf_finish", ENGINE, BEAT)[0]:
        result.beats.append(processor.read(BEAT, len(BEAT_FIELDS)))
    result.stack_used = processor.stack_used()
    assert result.beats == script.on_host().beats, (
        "the beats differ from the host's: is uncuff._core up to date?"
    )
    return result


class Measurement:
    """One target's figures. The AVR has sizes only: Unicorn does not emulate it."""

    def __init__(self, name):
        target = TARGETS[name]
        with tempfile.TemporaryDirectory() as folder:
            image = Image(target, compile_core(target, Path(folder)))
            self.pieces = image.pieces
            self.flash_by_stage = image.flash_by_stage()
            self.stack_path = image.deepest_stack()
            sizes = {FLASH: image.flash(), STATE: image.state(), STACK: stack_bytes(self.stack_path)}
            scripts = [workloads.steady(False), workloads.steady(True)]
            scripts += [workloads.demanding(cut_delay=delay) for delay in (NONE, 0)]
            self.runs = [run(image, script) for script in scripts] if target.qemu else []
        self.figures = sizes
        if self.runs:
            self.ppg, self.with_ecg = self.runs[:2]
            self.worst = max((run.worst for run in self.runs), key=lambda call: call.total)
            self.stage_worst = functools.reduce(Counter.__or__, (run.stage_worst for run in self.runs))
            self.figures = {
                RATE: self.ppg.per_second(self.ppg.settled.total),
                RATE_WITH_ECG: self.with_ecg.per_second(self.with_ecg.settled.total),
                WORST_CALL: self.worst.total,
                CUFF_CALL: max(run.worst_cuff for run in self.runs),
                **sizes,
            }
