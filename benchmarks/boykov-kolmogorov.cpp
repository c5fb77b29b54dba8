// Solves one DIMACS max-flow file with Boykov and Kolmogorov's library, and prints a line in Penstock's JSON shape.
// The graph is given as its users give it: terminal arcs folded into nodes, and opposite arcs as one edge.
// Only maxflow() is timed. Building its graph counts as reading.

// The templates are compiled here, so that they get this program's optimisation flags.
#include <maxflow/graph.h>
#include <maxflow/graph.cpp>

#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <limits>
#include <vector>

using Clock = std::chrono::steady_clock;

struct Arc {
    int tail, head;
    long long capacity;
};

struct Network {
    int nodeCount = 0, source = 0, sink = 0;
    std::vector<Arc> arcs;
};

static double secondsSince(Clock::time_point start) {
    return std::chrono::duration<double>(Clock::now() - start).count();
}

static Network read(std::FILE* file) {
    Network network;
    char line[256];
    while (std::fgets(line, sizeof line, file)) {
        char* rest = line + 1;
        if (line[0] == 'p') {
            std::sscanf(line, "p max %d", &network.nodeCount);
        } else if (line[0] == 'n') {
            int node = std::strtol(rest, &rest, 10) - 1;
            (rest[1] == 's' ? network.source : network.sink) = node;
        } else if (line[0] == 'a') {
            int tail = std::strtol(rest, &rest, 10) - 1;
            int head = std::strtol(rest, &rest, 10) - 1;
            network.arcs.push_back({tail, head, std::strtoll(rest, &rest, 10)});
        }
    }
    return network;
}

template <class Capacity>
static void solve(const Network& network, Clock::time_point start) {
    const auto& arcs = network.arcs;
    maxflow::Graph<Capacity, Capacity, long long> graph(network.nodeCount, arcs.size());
    graph.add_node(network.nodeCount);
    long long direct = 0;
    for (size_t index = 0; index < arcs.size(); index++) {
        auto [tail, head, capacity] = arcs[index];
        if (tail == head || tail == network.sink || head == network.source) continue;
        if (tail == network.source && head == network.sink) direct += capacity;
        else if (tail == network.source) graph.add_tweights(head, capacity, 0);
        else if (head == network.sink) graph.add_tweights(tail, 0, capacity);
        else if (index + 1 < arcs.size() && arcs[index + 1].tail == head && arcs[index + 1].head == tail)
            graph.add_edge(tail, head, capacity, arcs[++index].capacity);
        else graph.add_edge(tail, head, capacity, 0);
    }

    double readSeconds = secondsSince(start);
    start = Clock::now();
    long long value = direct + graph.maxflow();
    std::printf(R"({"status":"optimal","objective":%lld,"stats":{"readSeconds":%.9f,"solveSeconds":%.9f}})" "\n",
                value, readSeconds, secondsSince(start));
}

int main(int count, char** arguments) {
    std::FILE* file = count == 2 ? std::fopen(arguments[1], "r") : nullptr;
    if (!file) {
        std::fputs("usage: boykov-kolmogorov FILE\n", stderr);
        return 2;
    }

    auto start = Clock::now();
    Network network = read(file);
    bool isNarrow = true;
    for (const Arc& arc : network.arcs) isNarrow &= arc.capacity <= std::numeric_limits<int>::max() / 2;
    if (isNarrow) solve<int>(network, start);
    else solve<long long>(network, start);
}
