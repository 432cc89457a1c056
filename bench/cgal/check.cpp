#include "check.hpp"

#include <cmath>
#include <csignal>
#include <cstdio>
#include <cstring>
#include <memory>
#include <random>
#include <stdexcept>
#include <vector>

#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

#include "reference.hpp"

namespace {

constexpr int patience = 5; // seconds of processor time for one of CGAL's answers
constexpr rlim_t most_memory = rlim_t{4} << 30;

enum Kind { uniform, in_bounds, on_vertex, near_vertex, on_wall, near_wall };

using Region = std::unique_ptr<tv_region, decltype(&tv_region_free)>;

void require(tv_status status, const tv_error &error) {
    if (status != TV_OK && status != TV_OUTSIDE) throw std::runtime_error(error.message);
}

tv_point hard_point(const tv_map *map, Kind kind, std::mt19937_64 &random) {
    auto unit = [&] { return std::ldexp(static_cast<double>(random() >> 11), -53); };
    const tv_map_info &info = *tv_map_describe(map);
    const tv_wall &wall = info.walls[random() % info.wall_count];
    tv_point point = info.vertices[wall.from], end = info.vertices[wall.to];
    tv_point size = {info.bounds.max.x - info.bounds.min.x, info.bounds.max.y - info.bounds.min.y};
    if (kind == uniform) tv_map_sample(map, random(), 0, 1, &point);
    if (kind == in_bounds)
        point = {info.bounds.min.x + size.x * unit(), info.bounds.min.y + size.y * unit()};
    if (kind == on_wall || kind == near_wall)
        point = {(point.x + end.x) / 2, (point.y + end.y) / 2};
    if (kind == near_vertex || kind == near_wall) {
        double reach = std::fmax(size.x, size.y) * std::pow(10, -3 - 14 * unit());
        point = {point.x + reach * (2 * unit() - 1), point.y + reach * (2 * unit() - 1)};
    }
    return point;
}

std::vector<Region> look_singly(const tv_map *map, const std::vector<tv_point> &observers) {
    tv_error error;
    tv_query *query = nullptr;
    require(tv_query_new(map, &query, &error), error);
    std::vector<Region> regions;
    for (tv_point observer : observers) {
        const tv_region *region = nullptr;
        tv_region *copy = nullptr;
        require(tv_query_region(query, observer, nullptr, &region, &error), error);
        require(tv_region_copy(region, &copy, &error), error);
        regions.emplace_back(copy, tv_region_free);
    }
    tv_query_free(query);
    return regions;
}

template <class Item> bool same_bits(const Item *a, const Item *b, size_t count) {
    return count == 0 || std::memcmp(a, b, count * sizeof(Item)) == 0; // NOLINT: bits are meant
}

bool same_region(const tv_region &a, const tv_region &b) {
    return a.status == b.status && a.count == b.count && a.lobe_count == b.lobe_count &&
           same_bits(a.points, b.points, a.count) && same_bits(a.vertices, b.vertices, a.count) &&
           same_bits(a.edges, b.edges, a.count) && same_bits(a.lobes, b.lobes, a.lobe_count);
}

size_t count_kernel_differences(const tv_map *map, const std::vector<tv_point> &observers,
                                const std::vector<Region> &regions) {
    struct Comparison {
        const std::vector<Region> &regions;
        size_t same;
    };
    auto visit = [](void *user, size_t index, const tv_region *region) {
        auto &self = *static_cast<Comparison *>(user);
        self.same += same_region(*region, *self.regions[index]);
        return true;
    };
    size_t differences = 0;
    for (tv_kernel kernel : {TV_KERNEL_SCALAR, TV_KERNEL_AVX2, TV_KERNEL_AVX512}) {
        tv_run_options run = tv_run_defaults();
        if (tv_kernel_choose(kernel, &run.kernel, nullptr) != TV_OK) continue;
        Comparison comparison = {regions, 0};
        tv_error error;
        require(tv_batch_regions(map, observers.data(), observers.size(), nullptr, &run, visit,
                                 &comparison, &error),
                error);
        differences += observers.size() - comparison.same;
    }
    return differences;
}

// In memory that the child shares, so that it outlives a crash.
struct Progress {
    Tally tally;
    size_t next;
    bool asking; // CGAL for a region, as against preparing it or comparing
};

void report(const char *name, const tv_region &region, const std::string &what) {
    std::fprintf(stderr, "%s at %.17g,%.17g: %s\n", name, region.observer.x, region.observer.y,
                 what.c_str());
}

void compare_rest(const char *name, const tv_map *map, const std::vector<Region> &regions,
                  Progress &progress) {
    const rlimit memory = {most_memory, most_memory}, no_core = {0, 0};
    setrlimit(RLIMIT_AS, &memory);
    setrlimit(RLIMIT_CORE, &no_core);
    Reference reference(*tv_map_describe(map));
    for (; progress.next < regions.size(); progress.next++) {
        const tv_region &region = *regions[progress.next];
        const itimerval timer = {{0, 0}, {patience, 0}};
        setitimer(ITIMER_PROF, &timer, nullptr);
        progress.asking = true;
        reference.look(region.observer);
        progress.asking = false;
        std::string difference = reference.difference(region);
        if (!difference.empty()) report(name, region, "disagree on " + difference);
        (difference.empty() ? progress.tally.agreed : progress.tally.disagreed)++;
    }
}

// Returns the child's wait status.
int compare_in_child(const char *name, const tv_map *map, const std::vector<Region> &regions,
                     Progress &progress) {
    std::fflush(nullptr);
    pid_t child = fork();
    if (child < 0) throw std::runtime_error("cannot start a child process");
    if (child == 0) {
        try {
            compare_rest(name, map, regions, progress);
        } catch (...) {
            _exit(1);
        }
        _exit(0);
    }
    int status = 0;
    if (waitpid(child, &status, 0) != child) throw std::runtime_error("lost the child process");
    return status;
}

} // namespace

Tally check_map(const char *name, const tv_map *map, size_t each) {
    std::mt19937_64 random(1);
    std::vector<tv_point> observers;
    for (size_t i = 0; i < each * kind_count; i++) {
        observers.push_back(hard_point(map, static_cast<Kind>(i % kind_count), random));
    }
    std::vector<Region> regions = look_singly(map, observers);
    void *shared =
        mmap(nullptr, sizeof(Progress), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (shared == MAP_FAILED) throw std::bad_alloc(); // NOLINT(performance-no-int-to-ptr)
    Progress &progress = *new (shared) Progress{};
    while (int status = compare_in_child(name, map, regions, progress)) {
        if (!progress.asking) throw std::runtime_error("the child failed outside CGAL's query");
        bool hung = WIFSIGNALED(status) && WTERMSIG(status) == SIGPROF;
        report(name, *regions[progress.next++], hung ? "CGAL hung" : "CGAL crashed");
        (hung ? progress.tally.hung : progress.tally.crashed)++;
        progress.asking = false;
    }
    Tally tally = progress.tally;
    munmap(shared, sizeof(Progress));
    tally.queries = regions.size();
    for (const Region &region : regions) tally.outside += region->status == TV_OUTSIDE;
    tally.kernels_differ = count_kernel_differences(map, observers, regions);
    return tally;
}
