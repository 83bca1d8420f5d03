"""Shorthand for what a verdict says."""


def status(result, answer):
    return result.check(answer).status


def fault(result, answer):
    """The diagnosis of an answer that must be wrong."""
    verdict = result.check(answer)
    assert verdict.status == "wrong", verdict.message
    return verdict.message
