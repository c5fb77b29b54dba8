// Solves one DIMACS file with one of LEMON's algorithms, and prints a line in Penstock's JSON shape.
// The solve time runs from the loaded graph to the objective, as Penstock's does. SECONDS limits it for min cost.

#include <lemon/capacity_scaling.h>
#include <lemon/cost_scaling.h>
#include <lemon/dimacs.h>
#include <lemon/network_simplex.h>
#include <lemon/preflow.h>
#include <lemon/smart_graph.h>

#include <sys/time.h>
#include <unistd.h>

#include <chrono>
#include <csignal>
#include <cstdio>
#include <fstream>
#include <string>

using Clock = std::chrono::steady_clock;
using Graph = lemon::SmartDigraph;
using Number = long long;

struct Network {
    Graph graph;
    Graph::ArcMap<Number> lower{graph}, capacity{graph}, cost{graph};
    Graph::NodeMap<Number> supply{graph};
    bool hasLowerBounds = false;
};

static double secondsSince(Clock::time_point start) {
    return std::chrono::duration<double>(Clock::now() - start).count();
}

static void report(const char* status, Number objective, double readSeconds, double solveSeconds) {
    std::printf(R"({"status":"%s","objective":%lld,"stats":{"readSeconds":%.9f,"solveSeconds":%.9f}})" "\n",
                status, objective, readSeconds, solveSeconds);
}

// The exit code is that of `timeout`.
static void exitAfter(double seconds) {
    std::signal(SIGALRM, [](int) { _exit(124); });
    itimerval timer{};
    timer.it_value.tv_sec = seconds;
    timer.it_value.tv_usec = 1e6 * (seconds - timer.it_value.tv_sec);
    setitimer(ITIMER_REAL, &timer, nullptr);
}

template <template <class...> class Algorithm>
static void solve(const Network& network, double readSeconds) {
    auto start = Clock::now();
    Algorithm<Graph, Number, Number> solver(network.graph);
    solver.upperMap(network.capacity).costMap(network.cost).supplyMap(network.supply);
    if (network.hasLowerBounds) solver.lowerMap(network.lower);

    auto result = solver.run();
    const char* status = result == solver.OPTIMAL ? "optimal" : result == solver.INFEASIBLE ? "infeasible" : "unbounded";
    Number objective = result == solver.OPTIMAL ? solver.totalCost() : 0;
    report(status, objective, readSeconds, secondsSince(start));
}

// Both phases run, since Penstock also returns the flow on every arc.
static void solveMaxFlow(const char* path) {
    Graph graph;
    Graph::ArcMap<Number> capacity(graph);
    Graph::Node source, sink;
    auto start = Clock::now();
    std::ifstream file(path);
    lemon::readDimacsMax(file, graph, capacity, source, sink);
    double readSeconds = secondsSince(start);

    start = Clock::now();
    lemon::Preflow<Graph, Graph::ArcMap<Number>> solver(graph, capacity, source, sink);
    solver.run();
    report("optimal", solver.flowValue(), readSeconds, secondsSince(start));
}

int main(int count, char** arguments) {
    std::string algorithm = count == 3 || count == 4 ? arguments[1] : "";
    if (algorithm == "preflow") {
        solveMaxFlow(arguments[2]);
        return 0;
    }
    if (algorithm != "simplex" && algorithm != "cost-scaling" && algorithm != "capacity-scaling") {
        std::fputs("usage: lemon simplex|cost-scaling|capacity-scaling|preflow FILE [SECONDS]\n", stderr);
        return 2;
    }

    Network network;
    auto start = Clock::now();
    std::ifstream file(arguments[2]);
    lemon::readDimacsMin(file, network.graph, network.lower, network.capacity, network.cost, network.supply);
    double readSeconds = secondsSince(start);
    for (Graph::ArcIt arc(network.graph); arc != lemon::INVALID; ++arc)
        network.hasLowerBounds |= network.lower[arc] != 0;

    if (count == 4) exitAfter(std::stod(arguments[3]));
    if (algorithm == "simplex") solve<lemon::NetworkSimplex>(network, readSeconds);
    else if (algorithm == "cost-scaling") solve<lemon::CostScaling>(network, readSeconds);
    else solve<lemon::CapacityScaling>(network, readSeconds);
}
