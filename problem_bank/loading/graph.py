"""Order a template's quantities so that each comes after all that it needs."""

from collections.abc import Iterator

from problem_bank.errors import TemplateError
from problem_bank.formula.syntax import free_names, parse
from problem_bank.loading.places import at, places
from problem_bank.schema import TemplateSpec, WorkSpec


def ordered(spec: TemplateSpec) -> list[str]:
    """The computed givens, working values and steps, in an order in which they can be computed."""
    place = places(spec)
    needs = _needs(spec, place)
    order: list[str] = []

    def visit(name: str, path: list[str]) -> None:
        if name in path:
            circle = " needs ".join([*path[path.index(name) :], name])
            advice = "; where a property depends on a result, give a first guess under [iterate]"
            raise TemplateError(f"{place[name]}: it depends on itself ({circle}){advice}")
        if name in order or name not in needs:
            return
        if path and name in spec.step:
            raise TemplateError(f"{place[path[0]]}: it needs {name}, which is a later step")
        for needed in needs[name]:
            visit(needed, [*path, name])
        order.append(name)

    for name in (*spec.step, *spec.given, *spec.work):
        visit(name, [])
    return order


def _needs(spec: TemplateSpec, place: dict[str, str]) -> dict[str, list[str]]:
    needs: dict[str, list[str]] = {}
    for name, given in spec.given.items():
        if text := given.property or given.formula:
            with at(place[name]):
                needs[name] = [n for n in free_names(parse(text)) if n not in spec.iterate]
    for name, work in (*spec.work.items(), *spec.step.items()):
        with at(place[name]):
            needs[name] = [n for text in _texts(work) for n in free_names(parse(text))]
    for name, step in spec.step.items():
        needs[name] += step.symbols or []
    return needs


def _texts(work: str | WorkSpec) -> Iterator[str]:
    if isinstance(work, str) or work.formula is not None:
        yield work if isinstance(work, str) else work.formula or ""
        return
    for method in (work.methods or {}).values():
        if isinstance(method, str):
            yield method
        else:
            yield from filter(None, (method.formula, method.when))
