// Times CGAL's triangular expansion beside ours, then checks our regions against its exact ones.
// docs/reliability.md gives the method.
#include <algorithm>
#include <chrono>
#include <cstdio>
#include <filesystem>
#include <memory>
#include <stdexcept>
#include <string>
#include <vector>

#include "check.hpp"
#include "reference.hpp"
#include "teavis_io.h"

namespace {

using Path = std::filesystem::path;
using Map = std::unique_ptr<tv_map, decltype(&tv_map_free)>;

const char *const usage = "usage: cgal FOLDER [--timed N] [--queries N]\n"
                          "  --timed N    uniform observers timed on each map (default 2000)\n"
                          "  --queries N  least count of hard queries in all (default 204000)\n"
                          "A count of 0 leaves that part out.\n";

Map read_map(const Path &path) {
    tv_map *map = nullptr;
    tv_error error;
    if (tv_read_map(path.c_str(), nullptr, &map, &error) != TV_OK)
        throw std::runtime_error(error.message);
    return {map, tv_map_free};
}

template <class Work> double microseconds(Work work) {
    auto start = std::chrono::steady_clock::now();
    work();
    return std::chrono::duration<double, std::micro>(std::chrono::steady_clock::now() - start)
        .count();
}

struct Times {
    double cgal, single, batch; // microseconds for all the observers
};

Times time_map(const tv_map *map, size_t count) {
    std::vector<tv_point> observers(count);
    tv_map_sample(map, 1, 0, count, observers.data());
    Reference reference(*tv_map_describe(map));
    tv_query *query = nullptr;
    bool ok = tv_query_new(map, &query, nullptr) == TV_OK;
    tv_run_options run = tv_run_defaults();
    run.threads = 1;
    auto ask_cgal = [&] {
        for (tv_point observer : observers) reference.look(observer);
    };
    auto ask_singly = [&] {
        const tv_region *region = nullptr;
        for (tv_point observer : observers) {
            ok = ok && tv_query_region(query, observer, nullptr, &region, nullptr) == TV_OK;
        }
    };
    auto ask_together = [&] {
        auto visit = [](void *, size_t, const tv_region *) { return true; };
        ok = ok && tv_batch_regions(map, observers.data(), count, nullptr, &run, visit, nullptr,
                                    nullptr) == TV_OK;
    };
    Times times = {microseconds(ask_cgal), microseconds(ask_singly), microseconds(ask_together)};
    tv_query_free(query);
    if (!ok) throw std::runtime_error("a timed query failed");
    return times;
}

void print_times(const std::string &name, Times times, size_t count) {
    auto each = static_cast<double>(count);
    std::printf("%s,%.2f,%.2f,%.2f,%.1f,%.1f\n", name.c_str(), times.cgal / each,
                times.single / each, times.batch / each, times.cgal / times.single,
                times.cgal / times.batch);
}

void time_maps(const std::vector<Path> &paths, size_t count) {
    std::puts("map,cgal_us,single_us,batch_us,single_ratio,batch_ratio");
    Times sum = {};
    for (const Path &path : paths) {
        Times times = time_map(read_map(path).get(), count);
        print_times(path.stem(), times, count);
        sum = {sum.cgal + times.cgal, sum.single + times.single, sum.batch + times.batch};
    }
    print_times("mean", sum, count * paths.size());
}

void print_tally(const std::string &name, const Tally &tally) {
    std::printf("%s,%zu,%zu,%zu,%zu,%zu,%zu,%zu\n", name.c_str(), tally.queries, tally.outside,
                tally.agreed, tally.disagreed, tally.crashed, tally.hung, tally.kernels_differ);
}

bool check_maps(const std::vector<Path> &paths, size_t count) {
    std::puts("map,queries,outside,agreed,disagreed,cgal_crashed,cgal_hung,kernels_differ");
    size_t each = (count - 1) / (kind_count * paths.size()) + 1;
    Tally sum = {};
    for (const Path &path : paths) {
        Tally tally = check_map(path.stem().c_str(), read_map(path).get(), each);
        print_tally(path.stem(), tally);
        for (auto field : {&Tally::queries, &Tally::outside, &Tally::agreed, &Tally::disagreed,
                           &Tally::crashed, &Tally::hung, &Tally::kernels_differ}) {
            sum.*field += tally.*field;
        }
    }
    print_tally("all", sum);
    return sum.disagreed + sum.kernels_differ == 0;
}

std::vector<Path> list_maps(const Path &folder) {
    std::vector<Path> paths;
    for (const auto &entry : std::filesystem::directory_iterator(folder)) {
        if (entry.is_regular_file()) paths.push_back(entry.path());
    }
    if (paths.empty()) throw std::runtime_error(folder.string() + " holds no maps");
    std::sort(paths.begin(), paths.end());
    return paths;
}

bool read_count(const std::string &text, size_t &count) {
    if (text.empty() || text.size() > 9 ||
        text.find_first_not_of("0123456789") != std::string::npos)
        return false;
    count = std::stoul(text);
    return true;
}

} // namespace

int main(int argc, char **argv) try {
    size_t timed = 2000, queries = 204000;
    bool ok = argc % 2 == 0 && argv[1][0] != '-';
    for (int i = 2; ok && i < argc; i += 2) {
        std::string flag = argv[i];
        ok = (flag == "--timed" || flag == "--queries") &&
             read_count(argv[i + 1], flag == "--timed" ? timed : queries);
    }
    if (!ok) {
        std::fputs(usage, stderr);
        return 2;
    }
    std::vector<Path> paths = list_maps(argv[1]);
    if (timed) time_maps(paths, timed);
    return !queries || check_maps(paths, queries) ? 0 : 1;
} catch (const std::exception &error) {
    std::fprintf(stderr, "cgal: %s\n", error.what());
    return 1;
}
