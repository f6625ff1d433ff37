"""The errors that a template or a request for a variant can cause."""


class TemplateError(ValueError):
    """A template cannot be found, read or used. The message names the file, place and cause."""


class DealError(ValueError):
    """No variant can be made as asked. The message names the given or the rule at fault."""


class OutOfRange(ValueError):
    """A value lies outside a property table, or outside a correlation's range while dealing."""


class UnreadableAnswer(ValueError):
    """Typed text has no single fair reading. The message tells the student what to change."""
