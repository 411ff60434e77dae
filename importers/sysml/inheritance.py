"""What a class has once generalization and redefinition are applied, and which way its ports point."""

from architecture.problems import refusal
from importers.structure.survey import Direction
from importers.sysml.elements import Document, Feature

_MOST_ANCESTORS = 200
_REVERSED = {"in": "out", "out": "in"}
_DIRECTIONS: dict[str, Direction] = {"in": "in", "out": "out", "inout": "inout"}


class Inheritance:
    """Answers are kept, so ask about a class only when its features are complete."""

    def __init__(self, document: Document) -> None:
        self.document = document
        self._members: dict[str, dict[str, Feature]] = {}
        self._flows: dict[str, set[str]] = {}
        self._flow_properties = document.marked("flowproperty")
        self._specifications = document.marked("flowspecification")

    def lineage(self, identifier: str) -> list[str]:
        """The class and all that it inherits from, nearest first."""
        classes = self.document.classes
        found = [identifier] if identifier in classes else []
        for current in found:
            found += [general for general in classes[current].generals if general in classes and general not in found]
            if len(found) > _MOST_ANCESTORS + 1:
                own = classes[identifier]
                message = f"'{own.name}' inherits from over {_MOST_ANCESTORS} classes; flatten its generalizations"
                raise refusal(message, own.about.location)
        return found

    def members(self, identifier: str) -> dict[str, Feature]:
        """A class's features by id. The id of a redefined feature leads to the one that replaces it."""
        if (known := self._members.get(identifier)) is not None:
            return known
        features = [one for ancestor in self.lineage(identifier) for one in self.document.classes[ancestor].features]
        members = self._members[identifier] = {feature.id: feature for feature in features}
        replaced = {old: feature for feature in reversed(features) for old in feature.redefines}
        for old, new in replaced.items():
            for _ in replaced:
                if new.id not in replaced:
                    break
                new = replaced[new.id]
            if not new.type and old in self.document.features:
                new.type = self.document.features[old].type
            members[old] = new
        return members

    def direction(self, port: Feature) -> Direction | None:
        """As stated on a flow port, or else as the flow properties and nested ports of its type tell."""
        stated = self.document.directions.get(port.id, "")
        if stated not in _DIRECTIONS or (stated == "inout" and port.type in self._specifications):
            flows = self._flows_of(port.type)
            stated = ("inout" if len(flows) > 1 else next(iter(flows))) if flows else stated
        return _DIRECTIONS.get(_REVERSED.get(stated, stated) if self._conjugated(port) else stated)

    def _conjugated(self, port: Feature) -> bool:
        return port.conjugated or port.id in self.document.conjugated

    def _flows_of(self, identifier: str) -> set[str]:
        """The directions of all that passes a port of this type. An empty text stands for an unknown one."""
        if (known := self._flows.get(identifier)) is not None:
            return known
        flows = self._flows[identifier] = set()
        pending = [(identifier, False)]
        for current, reverse in pending:
            members = self.members(current).values()
            if not members and current != identifier:
                flows.add("")
            for member in members:
                stated = self.document.directions.get(member.id, "inout" if member.id in self._flow_properties else "")
                flipped = reverse != self._conjugated(member)
                if stated:
                    flows.add(_REVERSED.get(stated, stated) if flipped else stated)
                elif member.is_port and (member.type, flipped) not in pending:
                    pending.append((member.type, flipped))
        return flows
