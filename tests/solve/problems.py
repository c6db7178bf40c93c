from teamgain.api.inputs import as_problem


def problem_of(case):
    return as_problem(case.roster, case.need, case.rules)
