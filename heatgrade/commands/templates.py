"""`heatgrade templates`."""

from heatgrade.options import JsonOption


def templates(json: JsonOption = False) -> None:
    """List the bundled problems."""
    from heatgrade.output import print_json, show_table
    from problem_bank.library import bundled, bundled_ids

    found = [bundled(template_id) for template_id in bundled_ids()]
    if json:
        for each in found:
            about = {"topic": each.topic, "summary": each.summary, "units": each.units}
            print_json({"id": each.id, "title": each.title, **about})
    else:
        rows = sorted((each.topic, each.id, each.title) for each in found)
        show_table(("Topic", "Template", "Title"), rows)
