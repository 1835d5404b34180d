"""Prints what a screen reader is told, as JSON lines. It needs the system's Python, which has pyatspi."""

import json

import pyatspi


def report(event):
    if "focused" in event.type and not event.detail1:
        return
    source = event.source
    kind = "focus" if "focused" in event.type else event.type.rpartition("-")[2]
    row = {
        "kind": kind,
        "role": source.getRoleName(),
        "text": source.name if kind == "focus" else event.any_data,
    }
    row["focused"] = source.getState().contains(pyatspi.STATE_FOCUSED)
    print(json.dumps(row, default=str), flush=True)


if __name__ == "__main__":
    pyatspi.Registry.registerEventListener(
        report,
        "object:state-changed:focused",
        "object:property-change:accessible-name",
        "object:property-change:accessible-description",
    )
    print(json.dumps({"kind": "listening"}), flush=True)
    pyatspi.Registry.start()
