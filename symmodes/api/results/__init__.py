"""The results that users hold."""


def __getattr__(name: str) -> object:
    """The first pickles look for ClosedForm here; see symmodes/old_names.py."""
    if name == "ClosedForm":
        from symmodes.api.results.closed_form import ClosedForm

        return ClosedForm
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
