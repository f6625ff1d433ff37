"""Correlations, fluid properties, templates and the dealing of variants.

The names in `__all__` are public. The modules behind them may change.
"""

from problem_bank.dealing import deal
from problem_bank.errors import DealError, TemplateError
from problem_bank.library import load_template
from problem_bank.template import Template
from problem_bank.variant import Variant

__all__ = ["DealError", "Template", "TemplateError", "Variant", "deal", "load_template"]
