"""The inequality checker, and exercises that mark themselves."""

from lotlab.classroom.checker.verdict import Verdict, check_inequality

__all__ = ["Verdict", "check_inequality"]
