// Both headers from C++: prints the area seen from (2, 2) in a map file.
#include <iostream>
#include <memory>

#include <teavis.h>
#include <teavis_io.h>

static int fail(const tv_error &error) {
    std::cerr << error.message << '\n';
    return 1;
}

int main(int count, char **arguments) {
    if (count != 2) return 2;
    tv_error error{};
    tv_map *read = nullptr;
    if (tv_read_map(arguments[1], nullptr, &read, &error) != TV_OK) return fail(error);
    const std::unique_ptr<tv_map, decltype(&tv_map_free)> map(read, tv_map_free);

    const tv_point observer{2, 2};
    const tv_measure measure = TV_AREA;
    double area = 0;
    if (tv_batch_measures(map.get(), &observer, 1, nullptr, nullptr, &measure, 1, &area, nullptr,
                          &error) != TV_OK) {
        return fail(error);
    }
    std::cout << "area " << area << '\n';
}
