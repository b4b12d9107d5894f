"""All that is stored about one student: erasing it, and giving it to them.

Both rest on `account.py`, which says what each column holds and which rows are a student's.
"""

from tvex.classroom.personal.erasing import OUT_OF_REACH, Erasure, erase, plan_erasure
from tvex.classroom.personal.exporting import Export, export

__all__ = ["OUT_OF_REACH", "Erasure", "Export", "erase", "export", "plan_erasure"]
