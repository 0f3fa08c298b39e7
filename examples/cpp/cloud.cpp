// Renders a cloud by optical depth. A pixel's opacity is one closed-form integral.
//
//     cloud [FILE.ppm [WIDTH]]
#include <qnet.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <fstream>
#include <future>
#include <iostream>
#include <memory>
#include <stdexcept>
#include <string>
#include <vector>

namespace {

using Vector = std::array<float, 3>;
using Model = std::unique_ptr<qnet_model, decltype(&qnet_model_free)>;
using ModelF32 = std::unique_ptr<qnet_model_f32, decltype(&qnet_model_f32_free)>;

constexpr double lower[] = {-1.6, -0.8, -1.0}, upper[] = {1.6, 0.9, 1.0};
constexpr Vector eye = {0.0f, -0.3f, -5.2f}, to_sun = {3.0f, 4.0f, -1.5f};
// Pieces of each ray in which sunlight is gathered.
constexpr size_t slabs = 12;
constexpr size_t threads = 4;

void check(qnet_status status) {
    if (status != QNET_OK) throw std::runtime_error(qnet_last_error());
}

// Calls a function whose last argument receives a new model.
template <typename Function, typename... Arguments>
Model make(Function function, Arguments... arguments) {
    qnet_model *model = nullptr;
    check(function(arguments..., &model));
    return {model, qnet_model_free};
}

// Overlapping puffs of vapour, each a centre and a radius.
double puffs(const double *point) {
    constexpr double all[][4] = {
        {0.0, 0.15, 0.0, 0.45}, {-0.65, -0.1, 0.1, 0.36}, {0.7, -0.12, -0.1, 0.34}};
    double density = 0;
    for (const auto &[x, y, z, radius] : all) {
        const double distance = std::hypot(point[0] - x, point[1] - y, point[2] - z) / radius;
        density += 6 * std::exp(-distance * distance);
    }
    return density;
}

// A fit to the puffs, plus noise for detail.
ModelF32 make_cloud(size_t samples) {
    std::vector<double> points(3 * samples), values(samples);
    check(qnet_sobol_points(lower, upper, 3, 0, points.data(), points.size()));
    for (size_t i = 0; i < samples; i++) values[i] = puffs(&points[3 * i]);
    qnet_fit_options fitting;
    check(qnet_fit_options_init(&fitting, sizeof fitting));
    fitting.lower = lower;
    fitting.upper = upper;
    fitting.neurons = samples / 32;
    qnet_fit *fit = nullptr;
    check(qnet_fit_samples(points.data(), points.size(), 3, values.data(), samples, 1, &fitting,
                           &fit));
    const std::unique_ptr<qnet_fit, decltype(&qnet_fit_free)> owner(fit, qnet_fit_free);
    const Model shape = make(qnet_fit_model, fit);

    qnet_noise_options noise;
    check(qnet_noise_options_init(&noise, sizeof noise));
    const double feature_size = 0.25;
    noise.lower = lower;
    noise.upper = upper;
    noise.feature_size = &feature_size;
    noise.feature_size_length = 1;
    noise.octaves = 2;
    noise.neurons = samples / 2;
    noise.mean = -0.9;
    const Model detail = make(qnet_noise, size_t{3}, &noise);

    const qnet_model *terms[] = {shape.get(), detail.get()};
    const double weights[] = {1.0, 0.4};
    const Model sum = make(qnet_model_sum, terms, weights, size_t{2});
    qnet_model_f32 *cloud = nullptr;
    check(qnet_model_to_f32(sum.get(), &cloud));
    return {cloud, qnet_model_f32_free};
}

// The colour along the ray from the eye with these slopes. None of these calls allocates.
Vector shade(const qnet_model_f32 *cloud, float right, float up) {
    // The ray's crossings of planes from the domain's front to its back.
    std::array<float, 3 * (slabs + 1)> crossings;
    for (size_t i = 0; i <= slabs; i++) {
        const float z = static_cast<float>(lower[2] + (upper[2] - lower[2]) * i / slabs);
        crossings[3 * i] = eye[0] + right * (z - eye[2]);
        crossings[3 * i + 1] = eye[1] + up * (z - eye[2]);
        crossings[3 * i + 2] = z;
    }
    float depth = 0;
    check(qnet_model_f32_integrate_rays(cloud, &crossings[0], &crossings[3 * slabs], 3, &depth, 1));
    const float opacity = 1 - std::exp(-std::max(depth, 0.0f));

    // Sunlight reaches each slab through the cloud, and counts by what that slab sends to the eye.
    std::array<float, 3 * slabs> middles, sun_ends;
    for (size_t i = 0; i < middles.size(); i++) {
        middles[i] = (crossings[i] + crossings[i + 3]) / 2;
        sun_ends[i] = middles[i] + to_sun[i % 3];
    }
    std::array<float, slabs> depths, sunlight;
    check(qnet_model_f32_integrate_rays(cloud, &crossings[0], &crossings[3], 3 * slabs,
                                        depths.data(), slabs));
    check(qnet_model_f32_transmittance(cloud, middles.data(), sun_ends.data(), 3 * slabs,
                                       sunlight.data(), slabs));
    float lit = 0, clear = 1;
    for (size_t i = 0; i < slabs; i++) {
        const float stopped = clear * (1 - std::exp(-std::max(depths[i], 0.0f)));
        lit += stopped * sunlight[i];
        clear -= stopped;
    }
    lit /= std::max(1 - clear, 1e-6f);

    const Vector sky = {0.16f - 0.4f * up, 0.34f - 0.5f * up, 0.75f};
    const Vector shadow = {0.25f, 0.29f, 0.4f}, sun = {0.85f, 0.78f, 0.62f};
    Vector colour;
    for (size_t c = 0; c < 3; c++)
        colour[c] = (1 - opacity) * sky[c] + opacity * (shadow[c] + lit * sun[c]);
    return colour;
}

// Threads share the model, and take every few rows each.
std::string render(const qnet_model_f32 *cloud, size_t width, size_t height) {
    std::string pixels(3 * width * height, '\0');
    const auto draw_rows = [&](size_t first) {
        for (size_t row = first; row < height; row += threads) {
            for (size_t column = 0; column < width; column++) {
                const float x = 0.7f * ((column + 0.5f) / width - 0.5f);
                const float y = 0.7f * (0.5f * height - row - 0.5f) / width + 0.065f;
                const Vector colour = shade(cloud, x, y);
                for (size_t c = 0; c < 3; c++) {
                    const float level = 255 * std::pow(std::clamp(colour[c], 0.0f, 1.0f), 1 / 2.2f);
                    pixels[3 * (row * width + column) + c] = static_cast<char>(std::lround(level));
                }
            }
        }
    };
    std::vector<std::future<void>> jobs;
    for (size_t first = 0; first < threads; first++)
        jobs.push_back(std::async(std::launch::async, draw_rows, first));
    for (auto &job : jobs) job.get();
    return pixels;
}

} // namespace

int main(int argc, char **argv) try {
    const std::string path = argc > 1 ? argv[1] : "cloud.ppm";
    const size_t width = argc > 2 ? std::stoul(argv[2]) : 480, height = width * 5 / 8;
    // A small picture needs less of a model.
    const ModelF32 cloud = make_cloud(std::clamp<size_t>(8 * width, 256, 2048));
    std::ofstream file(path, std::ios::binary);
    file << "P6\n" << width << ' ' << height << "\n255\n" << render(cloud.get(), width, height);
    if (!file.flush()) throw std::runtime_error("cannot write " + path);
    std::cout << "Wrote " << path << " with " << qnet_simd_level() << '\n';
} catch (const std::exception &error) {
    std::cerr << "error: " << error.what() << '\n';
    return 1;
}
