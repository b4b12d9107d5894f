"""The reason codes of marks whose points do not come from their answers."""

VOID = "void"
FULL_MARKS = "full-marks"
EXERCISE_POINTS = "exercise-points"
SHEET_POINTS = "sheet-points"
FOR_ALL = (VOID, FULL_MARKS)
SHARED_OUT = (EXERCISE_POINTS, SHEET_POINTS)  # the mark has only its share of a person's sum
OVERRULED = (*FOR_ALL, *SHARED_OUT)
