"""Send the fixed parts of the layout as HTML.

Dash's renderer visits every component on every update. With the thousand that the pages are made
of, that took longer than drawing the charts. So only the sliders, the stores and what leads down
to them stay components; assets/main.js fills in the rest at start.
"""

from typing import Any

from dash.development.base_component import Component
from markupsafe import Markup

from .markup import join, tag

_RENAMED = {"className": "class", "htmlFor": "for"}


def flattened(node: Any) -> Any:
    """The same layout, changed in place. `Markup` may stand among the children of a fixed part."""
    if isinstance(node, Component) and (children := _children(node)):
        live: Any = node
        if "disable_n_clicks" in live.available_properties:
            live.disable_n_clicks = True
        if _fixed(node):
            live.children = None
            setattr(live, "data-html", str(join(map(_html, children))))
        else:
            live.children = [flattened(child) for child in children]
    return node


def _children(component: Component) -> list[Any]:
    children = getattr(component, "children", None)
    return [child for child in (children if isinstance(children, list) else [children]) if child is not None]


def _fixed(node: Any) -> bool:
    if not isinstance(node, Component):
        return True
    return node.to_plotly_json()["namespace"] == "dash_html_components" and all(map(_fixed, _children(node)))


def _html(node: Any) -> Markup:
    if not isinstance(node, Component):
        return join(node)
    described = node.to_plotly_json()
    attributes = {
        _RENAMED.get(name, name): "" if value is True else value
        for name, value in described["props"].items()
        if name != "children"
    }
    return tag(described["type"].lower(), map(_html, _children(node)), **attributes)
