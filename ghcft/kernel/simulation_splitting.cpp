// Splitting by weight windows.
//
// Each way out of a state leads to a bin, in which paths should have a certain weight. If that is far below the
// path's own, the path does not take that way: it sends lighter paths along it, whose expected weight is the flow
// that way. If it is far above, the path plays Russian roulette. Neither changes any expected score.
#include <algorithm>
#include <cmath>

#include "simulation.hpp"

namespace ghcft::simulation {
namespace {

constexpr double kWidth = 2, kMostCopies = 32;
constexpr std::uint64_t kMostCopiesInRun = 100000;

}  // namespace

std::size_t Simulator::zone_of(double time) const {
  return std::upper_bound(plan_.zones.begin(), plan_.zones.end(), time) - plan_.zones.begin();
}

// The weight wanted where a way out leads. Within a bin, or in one that is unknown, a path keeps its own.
// A path that goes back and forth between states adds to their flux only once.
// A way that `forks` may not lead to `target`, so it has a bin of its own: a likely target's window would empty it.
double Simulator::window(const Path& path, int target, int cause, std::size_t zone, double flow, bool forks) {
  const Node& node = graph_.peek(target);
  const std::uint64_t origin = graph_.peek(path.node).mark;
  if (node.mark == origin) return path.weight;
  const std::uint64_t mark = forks ? mixed(origin, node.mark) : node.mark;
  const std::uint64_t bin = mixed(windows_->coarse ? mixed(2 * node.level + node.holds, cause + 1) : mark, zone);
  if (learning_ && flow > 0 && std::find(path.recent.begin(), path.recent.end(), bin) == path.recent.end()) {
    batch_->flux[bin] += path.weight * flow;
  }
  const auto found = windows_->weights.find(bin);
  return found == windows_->weights.end() ? path.weight : found->second;
}

// Gives the weight that the path has if it goes this way and lives, which is 0 if copies have gone in its place.
template <class Move>
double Simulator::branch(const Path& path, double window, double flow, Move move) {
  if (window * kWidth >= path.weight || copies_ > kMostCopiesInRun) return window > kWidth * path.weight ? window : path.weight;
  const double expected = std::min(path.weight * flow / window, kMostCopies);
  for (double left = expected - uniform(); left > 0; --left) {
    Path copy = path;
    copy.weight *= flow / expected;
    move(copy);
    waiting_.push_back(std::move(copy));
  }
  return 0;
}

double Simulator::branch_brief(const Path& path, Node& node, std::size_t taken) {
  double weight = 0;
  for (std::size_t i = 0; i < node.arcs.size(); ++i) {
    Arc& arc = node.arcs[i];
    const double flow = arc.action.weight / node.total;
    const double wanted = window(path, arc.target, arc.action.unit, zone_of(path.time), flow);
    const double kept = branch(path, wanted, flow, [&](Path& copy) { take(copy, arc); });
    if (i == taken) weight = kept;
  }
  return weight;
}

// The count of copies changes only between stays, since no choice to split may depend on how a stay ends.
double Simulator::branch_sojourn(const Path& path, const Drift* drift, const Deadline& due, const Stay& stay) {
  Node& node = graph_.at(path.node);
  const std::size_t before = waiting_.size();
  if (learning_ && !windows_->coarse) {
    const std::size_t first = zone_of(path.time) + (path.moved || path.time > 0);
    for (std::size_t zone = first; zone <= zone_of(path.time + stay.span); ++zone) batch_->flux[mixed(node.mark, zone)] += path.weight;
  }
  double weight = path.weight;
  for (std::size_t i = 0; i < node.arcs.size(); ++i) {
    if (const double kept = branch_arc(path, drift, due, i, stay.span); stay.way == static_cast<int>(i)) weight = kept;
  }
  for (int way = 0; drift && way < static_cast<int>(drift->exits.size()); ++way) {
    if (const double kept = branch_drift(path, *drift, due, way, stay); stay.way == kDrift - way) weight = kept;
  }
  if (due.kind == Deadline::kTick || due.kind == Deadline::kExpiry) {
    const double flow = staying(path, node, drift, std::max(0.0, due.time - path.time), due.ticks);
    Arc& arc = (due.kind == Deadline::kTick ? node.ticks : node.expiries)[due.index];
    const double wanted = window(path, graph_.follow(path.node, arc), arc.action.unit, zone_of(due.time), flow, arc.forks);
    const double kept = branch(path, wanted, flow, [&](Path& copy) { meet(copy, drift, due); });
    if (stay.way == kDeadline) weight = kept;
  }
  copies_ += waiting_.size() - before;
  return weight;
}

// The flow along an arc is the integral of its rate over the time that the path stays, taken zone by zone.
double Simulator::branch_arc(const Path& path, const Drift* drift, const Deadline& due, std::size_t i, double span) {
  Arc& arc = graph_.at(path.node).arcs[i];
  const int target = graph_.follow(path.node, arc);
  double done = 0;
  for (std::size_t zone = zone_of(path.time);; ++zone) {
    const double until = zone < plan_.zones.size() ? std::min(span, plan_.zones[zone] - path.time) : span;
    const double sum = hazard(path, arc.action, until), flow = sum - done;
    const double kept = branch(path, window(path, target, arc.action.unit, zone, flow, arc.forks), flow, [&](Path& copy) {
      jump(copy, drift, due, i, span_of(path, arc.action, done + uniform() * flow));
    });
    if (until == span) return kept;
    done = sum;
  }
}

// It may be rare to stay until the first tick that can lead this way, so the flow comes from another stay that does.
double Simulator::branch_drift(const Path& path, const Drift& drift, const Deadline& due, int way, const Stay& stay) {
  const Sums& leaving = drift.leaving[way];
  const double first = leaving.reaching(0);
  if (std::isinf(first) || first > due.ticks) return path.weight;
  const Node& node = graph_.peek(path.node);
  const double start = tick_time(path, plan_.fast, first), span = std::max(0.0, start - path.time);
  const double last = std::max(first, draw(path, node, &drift, due, span, first - 1).ticks);
  const double chance = staying(path, node, &drift, span, first - 1);
  double weight = path.weight, done = first - 1;
  for (std::size_t zone = zone_of(start); done < std::max(last, stay.ticks); ++zone) {
    const double until = zone < plan_.zones.size() ? std::max(done, ticks_until(path, plan_.fast, plan_.zones[zone], false)) : INFINITY;
    const double end = std::min(until, last), before = leaving.at(done), sum = end > done ? leaving.at(end) - before : 0;
    const double wanted = window(path, drift.exits[way][0].to, -1, zone, sum * chance);
    const double kept = branch(path, wanted, sum * chance, [&](Path& copy) {
      leave(copy, drift, way, std::clamp(leaving.reaching(before + uniform() * sum), done + 1, end));
    });
    if (done < stay.ticks && stay.ticks <= until) weight = kept;
    done = until;
  }
  return weight;
}

// Russian roulette.
bool Simulator::survives(Path& path, double weight) {
  if (weight == 0 || (weight > path.weight && uniform() * weight >= path.weight)) return false;
  path.weight = weight;
  return true;
}

}  // namespace ghcft::simulation
