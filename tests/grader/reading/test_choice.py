import pytest

from grader.reading import UnreadableAnswer, read_choice

REGIME = {"laminar": "Laminar throughout", "mixed": "Mixed: laminar, then turbulent"}
ROW = {"normal": "Row normal to the flow", "parallel": "Row parallel to the flow"}
BIOT = {"one_term": "One-term series", "lumped": "Lumped (Bi < 0.1)"}
BALANCE = {"a": "q_conv + q_rad = 0", "b": "q_conv - q_rad = 0"}


@pytest.mark.parametrize(
    ("choices", "chosen", "texts"),
    [
        (
            REGIME,
            "laminar",
            ["laminar", " LAMINAR ", "laminar flow", "It's laminar!", "ｌａｍｉｎａｒ"],
        ),
        (REGIME, "mixed", ["Mixed.", "the flow is mixed", "Laminar then turbulent", "mixed\u200b"]),
        (REGIME, "mixed", ["mixed (laminar, then turbulent)", "regime = mixed", "Regime: mixed"]),
        (ROW, "normal", ["normal to the flow", "Normal", "row normal to flow", "'normal'"]),
        (BIOT, "one_term", ["one term", "One-Term", "oneterm", "the one-term series method"]),
        (BIOT, "lumped", ["lumped model", "Bi<0.1"]),
        (BALANCE, "a", ["A", "(a)", "option a", "q_conv+q_rad=0"]),
        (BALANCE, "b", ["b)", "q_conv − q_rad = 0"]),
    ],
)
def test_is_read(choices, chosen, texts):
    assert {text: read_choice(text, choices) for text in texts} == dict.fromkeys(texts, chosen)


@pytest.mark.parametrize(
    ("choices", "text"),
    [
        *(
            (REGIME, text)
            for text in ("", "flow", "turbulent", "lam", "1", "laminar\x00", "\ud800")
        ),
        *((REGIME, text) for text in ("not laminar", "non-laminar", "it isn't mixed", "!laminar")),
        *((REGIME, text) for text in ("laminar or mixed", "laminar/mixed", "laminar, mixed")),
        *((REGIME, text) for text in ("laminar?", "maybe mixed", "turbulent then laminar")),
        *((REGIME, text) for text in ("laminar/turbulent", "regime != mixed", "laminar ❌")),
        (BIOT, "Bi > 0.1"),
        (BALANCE, "a b"),
    ],
    ids=ascii,
)
def test_a_refusal_lists_the_choices(choices, text):
    with pytest.raises(UnreadableAnswer) as refusal:
        read_choice(text, choices)
    assert all(id_ in str(refusal.value) for id_ in choices)


def test_length_is_limited():
    with pytest.raises(UnreadableAnswer, match="200 characters"):
        read_choice("laminar" + " " * 200, REGIME)
