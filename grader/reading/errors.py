"""The one error that reading can raise."""


class UnreadableAnswer(ValueError):
    """The text has no single fair reading. The message tells the student what to change."""
