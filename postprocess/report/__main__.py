"""Write report.html and figures/ for a run or a comparison. `teplo report DIR` calls this."""
import importlib.util
import sys
from pathlib import Path


def main(argument: str) -> int:
    if argument == "--can-plot":
        return 0 if all(importlib.util.find_spec(name) for name in ("matplotlib", "h5py")) else 1
    from page import write_report

    try:
        print(f"Wrote {write_report(Path(argument))}. Its figures are in figures/, as PDF and PNG.")
    except (KeyError, ValueError) as problem:
        print(f"{argument}: the results are damaged, or are not what teplo wrote ({problem}).", file=sys.stderr)
        return 2
    except OSError as problem:
        print(f"{problem.filename or argument}: {problem.strerror or problem}.", file=sys.stderr)
        return 1
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1]))
