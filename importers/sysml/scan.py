"""One pass over an XMI tree, which collects classes, features, connectors, flows and stereotypes."""

from urllib.parse import unquote

from architecture.model import About
from architecture.problems import Location, refusal
from importers.sysml.elements import Class, Document, Feature, Link, label
from importers.xml import Element, is_true, local_name

_CONTAINERS = {"Model", "Package", "XMI", "Profile"}
_ROOTS = {"model", "package", "class", "component"}
_MEMBERS = {"packagedElement", "nestedClassifier", "ownedMember", "ownedType", "nestedPackage", "ownedBehavior"}
_FEATURES = {"ownedAttribute", "ownedPort"}
_MOST_FLOW_PAIRS = 10_000


class Scanner:
    """Adds the elements of one XML tree to a document."""

    def __init__(self, root: Element, path: str, document: Document) -> None:
        spaces = [uri for uri in root.nsmap.values() if "/xmi" in uri.lower() and "/uml" not in uri.lower()]
        xmi = "{" + (root.nsmap.get("xmi") or next(iter(spaces), "")) + "}"
        self.id, self.idref, self.type = xmi + "id", xmi + "idref", xmi + "type"
        self.root, self.path, self.document = root, path, document
        _unqualify(root)

    def scan(self) -> None:
        """Reads the tree in the file's order. Tools' extensions are not entered."""
        pending = [(self.root, "")]
        while pending:
            element, owner = pending.pop()
            kind = self._kind(element) or local_name(element)
            if kind == "InformationFlow":
                self._flow(element)
            elif kind == "Connector":
                self._connector(element, owner)
            elif kind in _CONTAINERS:
                if kind in ("Model", "Package") and not self.document.name:
                    self.document.name = element.get("name", "").strip()
                pending += [(child, "") for child in reversed(self._contents(element, ""))]
            elif identifier := element.get(self.id):
                identifier = self._class(identifier, Class(_name(element), kind, self._about(element), owner))
                if kind.startswith("Association") and len(ends := self._references(element, "memberEnd")) == 2:
                    self.document.opposites.update(zip(ends, reversed(ends), strict=True))
                pending += [(child, identifier) for child in reversed(self._contents(element, identifier))]

    def _class(self, identifier: str, found: Class) -> str:
        """Adds a class and gives its id. One that is written twice gets the contents of both."""
        first = self.document.classes.setdefault(identifier, found)
        if first.name != found.name:
            identifier = self._other_id(identifier, first, found)
            self.document.classes[identifier] = found
        return identifier

    def _other_id(self, identifier: str, first: Class | Feature, second: Class | Feature) -> str:
        """An id for the second of two elements that share one, as after a bad merge."""
        self.document.skip(
            f"{label('element', second.name)} has the same id as {label('element', first.name)} on line "
            f"{first.about.location.line}, so all that refers to either is given to that one; mend the ids",
            second.about,
        )
        return f"{identifier}/{len(self.document.skipped)}"

    def _contents(self, element: Element, owner: str) -> list[Element]:
        """Reads what an element holds, and returns the children that hold more."""
        nested = []
        for child in element:
            tag = child.tag
            if tag in _FEATURES and owner:
                self.document.classes[owner].features.append(self._feature(child, owner))
            elif tag == "ownedConnector":
                self._connector(child, owner)
            elif tag in _MEMBERS:
                nested.append(child)
            elif tag == "ownedEnd":
                self.document.association_ends[self._feature(child, "").id] = self._references(element, "memberEnd")
            elif tag == "generalization" and owner:
                self.document.classes[owner].generals += self._references(child, "general")
            elif tag[0] == "{":
                name = tag.rpartition("}")[2].lower()
                if name != "extension" and not self._stereotype(child, name) and name in _ROOTS:
                    nested.append(child)
        return nested

    def _feature(self, element: Element, owner: str) -> Feature:
        get = element.get
        feature = Feature(
            get(self.id) or f"{owner}/{len(self.document.features)}",
            get("name", "").strip(),
            owner,
            self._about(element),
            get(self.type, "").endswith(":Port") or element.tag == "ownedPort" or self._kind(element) == "Port",
            get("type", ""),
            get("aggregation") == "composite",
            is_true(get("isConjugated")),
        )
        if redefined := get("redefinedProperty", "") + " " + get("redefinedPort", ""):
            feature.redefines = redefined.split() or ()
        if len(element):
            self._details(element, feature)
        return self._added(feature)

    def _added(self, feature: Feature) -> Feature:
        """The feature, or the first if it is written twice, such as in its class and in its association."""
        first = self.document.features.setdefault(feature.id, feature)
        if first is feature:
            return feature
        if (first.name, first.is_port, first.type) == (feature.name, feature.is_port, feature.type):
            first.owner = first.owner or feature.owner
            first.composite |= feature.composite
            return first
        feature.id = self._other_id(feature.id, first, feature)
        self.document.features[feature.id] = feature
        return feature

    def _details(self, element: Element, feature: Feature) -> None:
        for child in element:
            tag = child.tag
            if tag == "type":
                feature.type = self._target(child)
            elif tag == "lowerValue":
                feature.lower = _bound(child.get("value", "0")) or 0
            elif tag == "upperValue":
                feature.upper = _bound(child.get("value", "1"))
            elif tag in ("redefinedProperty", "redefinedPort"):
                feature.redefines = [*feature.redefines, self._target(child)]
            elif tag == "qualifier" or tag in _FEATURES:
                self._feature(child, feature.id)
            elif tag == "ownedConnector":
                self._connector(child, "")
        if feature.upper is not None and feature.upper < feature.lower:
            feature.upper = feature.lower

    def _connector(self, element: Element, owner: str) -> None:
        ends, end_ids = [], []
        for end in element:
            if end.tag == "end":
                ends.append(self._references(end, "partWithPort") + self._references(end, "role"))
                end_ids.append(end.get(self.id, ""))
        link = Link(element.get(self.id, ""), _name(element), owner, self._about(element), ends, end_ids)
        self.document.connectors.append(link)

    def _flow(self, element: Element) -> None:
        realized = self._references(element, "realizingConnector")
        sources, targets = (
            self._references(element, end) or [""] for end in ("informationSource", "informationTarget")
        )
        if len(sources) * len(targets) > _MOST_FLOW_PAIRS:
            message = f"this flow joins over {_MOST_FLOW_PAIRS:,} pairs of sources and targets; split it"
            raise refusal(message, self._about(element).location)
        for source in sources:
            for target in targets:
                ends = [[end] if end else [] for end in (source, target)]
                flow = Link(
                    element.get(self.id, ""), _name(element), "", self._about(element), ends, (), True, realized
                )
                self.document.flows.append(flow)

    def _stereotype(self, element: Element, name: str) -> bool:
        """Records the element if it applies a stereotype, and says whether it does."""
        bases = [element.get(key, "") for key in map(str, element.keys()) if key.startswith("base_")]
        bases = bases or [self._target(child) for child in element if child.tag.startswith("base_")]
        if not bases:
            return False
        document, base = self.document, bases[0]
        document.stereotyped.setdefault(name, set()).add(base)
        if name == "nestedconnectorend":
            document.paths[base] = self._references(element, "propertyPath")
        elif name in ("flowport", "flowproperty"):
            if direction := element.get("direction") or element.findtext("direction"):
                document.directions[base] = direction.strip().lower()
            if is_true(element.get("isConjugated")):
                document.conjugated.add(base)
        return True

    def _references(self, element: Element, name: str) -> list[str]:
        """The ids in an attribute, or else in the children of that name."""
        if (value := element.get(name)) is not None:
            return value.split()
        return [self._target(child) for child in element if child.tag == name] if len(element) else []

    def _target(self, element: Element) -> str:
        """The id that a reference points to. For one with an address, whatever is said about it is kept."""
        address = element.get("href")
        if address is None:
            return element.get(self.idref) or (element.text or "").strip()
        file, _, identifier = address.rpartition("#")
        name, kind = unquote(f"{file.rpartition('/')[2]} {identifier}"), self._kind(element)
        for hint in element.iter("referenceExtension"):
            name, kind = hint.get("referentPath", name).rpartition("::")[2], hint.get("referentType", kind)
        if not kind and ("primitivetypes" in file.lower() or file.startswith(("pathmap:", "http"))):
            kind = "DataType"
        self.document.foreign[identifier] = (name.strip(), kind)
        return identifier

    def _kind(self, element: Element) -> str:
        kind = element.get(self.type) or element.get("{http://www.w3.org/2001/XMLSchema-instance}type", "")
        return kind.rpartition(":")[2]

    def _about(self, element: Element) -> About:
        line: object = element.sourceline
        return About(Location(self.path, line if isinstance(line, int) else 0))


def _unqualify(root: Element) -> None:
    """A property's tag has no namespace, but gets UML's where that is the default one. A class's tag has a capital."""
    for uri in root.nsmap.values():
        if "/uml" in uri.lower() or uri == root.nsmap.get(None):
            for element in root.iter(f"{{{uri}}}*"):
                if (name := local_name(element))[0].islower() and not any(
                    key.startswith("base_") for key in map(str, element.keys())
                ):
                    element.tag = name


def _name(element: Element) -> str:
    return element.get("name", "").strip()


def _bound(text: str) -> int | None:
    """A multiplicity's bound. `*`, `-1` and an expression are all open."""
    return int(text) if text.strip().isdecimal() and len(text) < 12 else None
