from problem_bank.starter import starting_text

WIRE = starting_text("wire")


def test_a_template_is_checked_saved_set_and_replaced(embedded_world):
    world, api = embedded_world, embedded_world.client()
    templates = f"/v1/courses/{world.course}/templates"
    broken = {"text": WIRE.replace("V * D / nu", "V * D / mu")}
    [problem] = api.post(f"{templates}/check", json=broken).json()["problems"]
    assert problem == "step Re_D: formula: unknown name mu"
    refusal = api.post(templates, json=broken)
    assert (refusal.status_code, refusal.json()["error"]["code"]) == (422, "bad_template")
    passed = api.post(f"{templates}/check", json={"text": WIRE}).json()
    assert passed == {"problems": [], "notes": [], "variants": 40}

    saved = api.post(templates, json={"text": WIRE}).json()
    assert api.get(templates).json() == {"items": [saved], "next": None}
    spec = {"template_text": saved["text"]}
    added = api.post(f"/v1/assignments/{world.assignment}/problems", json=spec).json()
    assert (added["template"], added["template_hash"]) == ("wire", saved["template_hash"])

    address = f"/v1/course-templates/{saved['id']}"
    change = {"text": WIRE.replace("Heated wire", "Hot wire"), "replaces": saved["template_hash"]}
    assert api.put(address, json=change).json()["title"] == "Hot wire in cross flow"
    assert api.put(address, json=change | {"text": WIRE}).status_code == 409
    assert api.delete(address).status_code == 204
    assert api.get(address).status_code == 404
