#include "reference.hpp"

#include <algorithm>
#include <cmath>
#include <set>
#include <vector>

#include <CGAL/Arr_landmarks_point_location.h>
#include <CGAL/Arr_segment_traits_2.h>
#include <CGAL/Arrangement_2.h>
#include <CGAL/Exact_predicates_exact_constructions_kernel.h>
#include <CGAL/Triangular_expansion_visibility_2.h>

namespace {

using Kernel = CGAL::Exact_predicates_exact_constructions_kernel;
using Point = Kernel::Point_2;
using Traits = CGAL::Arr_segment_traits_2<Kernel>;
using Arrangement = CGAL::Arrangement_2<Traits>;
using Face = Arrangement::Face_const_handle;
using Halfedge = Arrangement::Halfedge_const_handle;
using Vertex = Arrangement::Vertex_const_handle;
using Ring = std::vector<Point>;

Point exact(tv_point point) { return {point.x, point.y}; }

Arrangement arrange(const tv_map_info &map) {
    std::vector<Traits::X_monotone_curve_2> segments;
    for (size_t i = 0; i < map.wall_count; i++) {
        const tv_wall &wall = map.walls[i];
        if (wall.back != TV_NONE && wall.from > wall.to) continue;
        segments.emplace_back(exact(map.vertices[wall.from]), exact(map.vertices[wall.to]));
    }
    Arrangement arrangement;
    CGAL::insert_non_intersecting_curves(arrangement, segments.begin(), segments.end());
    return arrangement;
}

// Those on the left of a wall.
std::set<Face> free_faces(const Arrangement &arrangement, const tv_map_info &map) {
    std::set<std::pair<Point, Point>> walls;
    for (size_t i = 0; i < map.wall_count; i++) {
        walls.emplace(exact(map.vertices[map.walls[i].from]), exact(map.vertices[map.walls[i].to]));
    }
    std::set<Face> faces;
    for (auto edge = arrangement.halfedges_begin(); edge != arrangement.halfedges_end(); ++edge) {
        if (walls.count({edge->source()->point(), edge->target()->point()}))
            faces.insert(edge->face());
    }
    return faces;
}

// Only the points at which a ring turns, so that equal polygons have equal lists but for a shift.
Ring corners_of(const Ring &ring) {
    Ring kept;
    for (const Point &point : ring) {
        while (kept.size() > 1 && CGAL::collinear(kept.end()[-2], kept.back(), point))
            kept.pop_back();
        if (kept.empty() || kept.back() != point) kept.push_back(point);
    }
    while (kept.size() > 2) {
        if (CGAL::collinear(kept.end()[-2], kept.back(), kept[0])) {
            kept.pop_back();
        } else if (CGAL::collinear(kept.back(), kept[0], kept[1])) {
            kept.erase(kept.begin());
        } else {
            break;
        }
    }
    return kept;
}

bool same_polygon(Ring a, const Ring &b) {
    for (size_t shift = 0; a.size() == b.size() && shift < a.size(); shift++) {
        if (a == b) return true;
        std::rotate(a.begin(), a.begin() + 1, a.end());
    }
    return false;
}

// The true point that point i of a lobe stands for, from its flags alone.
Point true_point(const tv_map_info &map, const tv_region &region, size_t lobe, size_t i) {
    if (region.vertices[i] == TV_OBSERVER) return exact(region.observer);
    if (region.vertices[i] != TV_RAY_HIT) return exact(map.vertices[region.vertices[i]]);
    size_t first = region.lobes[lobe], last = region.lobes[lobe + 1] - 1;
    int32_t hit = tv_region_hit_wall(&region, i);
    size_t corner =
        region.edges[i] == hit ? (i == first ? last : i - 1) : (i == last ? first : i + 1);
    Point eye = exact(region.observer), a = exact(map.vertices[map.walls[hit].from]);
    Kernel::Vector_2 ray = exact(region.points[corner]) - eye;
    Kernel::Vector_2 wall = exact(map.vertices[map.walls[hit].to]) - a;
    return a + wall * (CGAL::determinant(eye - a, ray) / CGAL::determinant(wall, ray));
}

bool is_near(const Point &truth, tv_point rounded, double slack) {
    return CGAL::squared_distance(truth, exact(rounded)) <= slack * slack;
}

} // namespace

struct Reference::State {
    const tv_map_info &map;
    Arrangement walls;
    std::set<Face> free;
    CGAL::Arr_landmarks_point_location<Arrangement> locator;
    CGAL::Triangular_expansion_visibility_2<Arrangement, CGAL::Tag_true> expansion;
    std::vector<Ring> lobes;

    explicit State(const tv_map_info &info)
        : map(info), walls(arrange(info)), free(free_faces(walls, info)), locator(walls),
          expansion(walls) {}

    template <class Place> void add_lobe(const Point &observer, Place place, Face side) {
        if (!free.count(side)) return;
        Arrangement region;
        auto first = expansion.compute_visibility(observer, place, region)->outer_ccb();
        auto edge = first;
        lobes.emplace_back();
        do lobes.back().push_back(edge->source()->point());
        while (++edge != first);
    }
};

Reference::Reference(const tv_map_info &map) : state(std::make_unique<State>(map)) {}
Reference::~Reference() = default;

void Reference::look(tv_point observer) {
    state->lobes.clear();
    Point point = exact(observer);
    CGAL::Object place = state->locator.locate(point);
    if (const Face *face = CGAL::object_cast<Face>(&place)) {
        state->add_lobe(point, *face, *face);
    } else if (const Halfedge *edge = CGAL::object_cast<Halfedge>(&place)) {
        for (Halfedge side : {*edge, (*edge)->twin()}) state->add_lobe(point, side, side->face());
    } else {
        auto first = CGAL::object_cast<Vertex>(place)->incident_halfedges(), side = first;
        do state->add_lobe(point, Halfedge(side), side->face());
        while (++side != first);
    }
}

std::string Reference::difference(const tv_region &region) const {
    const tv_map_info &map = state->map;
    if ((region.status == TV_OUTSIDE) != state->lobes.empty()) return "the status";
    if (region.lobe_count != state->lobes.size()) return "the count of lobes";
    double slack = 1e-12 * std::max({std::abs(map.bounds.min.x), std::abs(map.bounds.min.y),
                                     std::abs(map.bounds.max.x), std::abs(map.bounds.max.y)});
    std::vector<Ring> unmatched;
    for (const Ring &lobe : state->lobes) unmatched.push_back(corners_of(lobe));
    for (size_t lobe = 0; lobe < region.lobe_count; lobe++) {
        Ring ring;
        for (size_t i = region.lobes[lobe]; i < region.lobes[lobe + 1]; i++) {
            ring.push_back(true_point(map, region, lobe, i));
            if (!is_near(ring.back(), region.points[i], slack)) return "a rounded point";
        }
        ring = corners_of(ring);
        auto match = std::find_if(unmatched.begin(), unmatched.end(),
                                  [&](const Ring &other) { return same_polygon(ring, other); });
        if (match == unmatched.end()) return "the polygon";
        unmatched.erase(match);
    }
    return "";
}
