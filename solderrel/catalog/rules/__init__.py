"""The rules that fill in what a data sheet omits. Each number in them is assumed unless cited."""

from solderrel.catalog.batch import Rule
from solderrel.catalog.rules import board, body, heating, joints, laminate, leads, outline, service
from solderrel.catalog.rules.typical import with_typical

RULES: dict[str, Rule] = with_typical(
    {
        **board.RULES,
        **laminate.RULES,
        **outline.RULES,
        **joints.RULES,
        **leads.RULES,
        **body.RULES,
        **service.RULES,
        **heating.RULES,
    }
)
