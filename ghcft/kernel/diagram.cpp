#include "diagram.hpp"

#include <stdexcept>

namespace ghcft {

std::pair<bool, bool> Diagram::add(const Attempt& attempt, const std::vector<Source>& sources) {
  const Index first_slot = static_cast<Index>(slots.size()), first_node = size();
  negated = attempt.root() & 1;
  add_slots(attempt, sources);
  const Index root = add_nodes(attempt, first_slot);
  modules.push_back({first_slot, static_cast<Index>(slots.size()), first_node, size(), root});
  return {negated, root == kFalse};
}

void Diagram::add_slots(const Attempt& attempt, const std::vector<Source>& sources) {
  const auto trends = attempt.trends();
  for (Index variable : attempt.order()) {
    const auto& [source, states] = sources.at(variable);
    const Index count = attempt.size_of(variable);
    const bool sound = states.empty() ? source < modules.size() && count == 2
                                      : states[0] == 0 && *std::max_element(states.begin(), states.end()) < count;
    if (!sound) throw std::invalid_argument("a source does not fit its variable");
    slots.push_back({source, states, count, branches, trends[variable]});
    branches += count;
  }
}

Index Diagram::add_nodes(const Attempt& attempt, Index first_slot) {
  const Edge root = attempt.root() & ~Edge{1};
  Array<Index> copy(std::size_t{2} * attempt.nodes(), kNone, budget);
  copy[kFalse] = kFalse;
  copy[kTrue] = kTrue;
  Array<Edge> stack(1, root, budget);
  std::vector<Edge> below;
  for (Work work; !stack.empty(); work.step()) {
    const Edge edge = stack.back();
    if (copy[edge] != kNone) {
      stack.pop_back();
      continue;
    }
    attempt.branch(edge, below);
    for (Edge next : below) {
      if (copy[next] == kNone) stack.push_back(next);
    }
    if (stack.back() != edge) continue;
    if (children.size() + below.size() >= kNone) throw std::bad_alloc();
    copy[edge] = size();
    slot_of.push_back(first_slot + attempt.place_of(edge));
    first_child.push_back(static_cast<Index>(children.size()));
    for (Edge next : below) children.push_back(copy[next]);
  }
  return copy[root];
}

}  // namespace ghcft
