"""Runs one job's commands in turn, and holds the result against the job's targets."""

from dataclasses import dataclass, field

from inputs import Inputs
from jobs import MB, US, Command, Job
from workshop import AbsentError, Sample, WrongError


@dataclass
class Result:
    """Each contender's best time and highest peak, or why there are none."""

    job: Job
    best: dict[str, Sample] = field(default_factory=dict)
    sizes: dict[str, int] = field(default_factory=dict)
    absent: str = ""
    wrong: str = ""

    def rival(self) -> str | None:
        """Name the fastest contender but us."""
        others = (name for name in self.best if name != US)
        return min(others, key=lambda name: self.best[name].seconds, default=None)

    def targets(self) -> list[tuple[str, bool]]:
        """Give each figure beside its target, and whether it meets it."""
        job, ours, rival = self.job, self.best[US], self.rival()
        found = []
        if rival and job.speedup:
            ratio = self.best[rival].seconds / ours.seconds
            found.append(
                (
                    f"{ratio:.2f}x as fast (at least {job.speedup:g}x)",
                    ratio >= job.speedup,
                )
            )
        if rival and job.growth:
            ratio = ours.seconds / self.best[rival].seconds
            found.append(
                (
                    f"{ratio:.1f}x the time (at most {job.growth:g}x)",
                    ratio <= job.growth,
                )
            )
        if "zip" in self.sizes:
            excess = self.sizes[US] / self.sizes["zip"] - 1
            found.append(
                (f"size {excess:+.1%} on zip -6 (at most +3%)", excess <= 0.03)
            )
        if job.memory:
            found.append(
                (f"memory under {job.memory // MB} MB", ours.peak < job.memory)
            )
        return found


def _verified_run(command: Command, inputs: Inputs, *, first: bool) -> Sample:
    sample = inputs.shop.run(command.line, drop_in=command.drop_in)
    if command.proof:
        if not first:
            return sample
        inputs.shop.run(command.proof, drop_in=command.drop_in)
    if not command.check(inputs):
        raise WrongError(
            f"the output of `{command.proof or command.line}` differs from the original"
        )
    return sample


def _rounds(result: Result, inputs: Inputs, runs: int) -> None:
    job, shop = result.job, inputs.shop
    commands = {
        name: each for name, each in job.commands.items() if name not in shop.missing
    }
    if job.speedup and len(commands) == 1:
        raise AbsentError("none of its peers is installed")
    for name in job.needs:
        inputs.need(name)
    for number in range(1 if job.once else runs):
        for name, command in commands.items():
            sample = _verified_run(command, inputs, first=number == 0)
            best = result.best.get(name, sample)
            result.best[name] = Sample(
                min(best.seconds, sample.seconds), max(best.peak, sample.peak)
            )
            if (shop.out / "a.zip").exists():
                result.sizes[name] = (shop.out / "a.zip").stat().st_size
    if job.keep_as:
        inputs.adopt(job.keep_as)


def race(job: Job, inputs: Inputs, runs: int) -> Result:
    """Run a job, interleaving the contenders so that a busy moment hits them alike."""
    result = Result(job)
    try:
        _rounds(result, inputs, runs)
    except AbsentError as error:
        return Result(job, absent=str(error))
    except WrongError as error:
        return Result(job, wrong=str(error))
    finally:
        inputs.shop.clear()
    return result
