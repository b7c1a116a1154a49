// The Verilator bench, the same for every core. It plays stimuli.txt through the rig and compares with expected.txt.
//   +piped                          reads the two from descriptors 3 and 4 instead
//   +wave_stimulus=I +wave_beat=J   records wave.vcd from that output beat of that stimulus on; build with --trace
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <string>

#include "Vrig.h"
#include "verilated.h"
#if VM_TRACE
#include "verilated_vcd_c.h"
#endif
#if VM_COVERAGE
#include "verilated_cov.h"
#endif

// Verilator 4 asks for this.
double sc_time_stamp() { return 0; }

namespace {

// The rig's buses are whole 32-bit words, so whatever type Verilator gives them, they are plain little-endian bytes.
constexpr size_t BUS_BYTES = sizeof(Vrig::in_data);

std::string toHex(const void* bytes) {
  std::string text;
  for (size_t i = BUS_BYTES; i-- > 0;) {
    const uint8_t byte = static_cast<const uint8_t*>(bytes)[i];
    text += {"0123456789abcdef"[byte >> 4], "0123456789abcdef"[byte & 15]};
  }
  return text;
}

// A vector file, a line at a time. Most of a long run would go to a C++ stream's parsing.
class Lines {
 public:
  explicit Lines(std::FILE* file) : file_(file) { next(); }
  const char* next() { return file_ ? std::fgets(line_, sizeof line_, file_) : nullptr; }

 private:
  std::FILE* file_;
  char line_[2 * BUS_BYTES + 256];
};

// One stimulus's share of a vector file.
struct BeatReader {
  Lines& lines;
  long long left;
  long long pause = 0;
  uint8_t data[BUS_BYTES] = {};

  BeatReader(Lines& source, long long count) : lines(source), left(count) { next(); }
  ~BeatReader() {
    while (left > 0) next();
  }
  void next() {
    if (left == 0) return;
    left--;
    const char* at = lines.next();
    for (pause = 0; at && *at >= '0' && *at <= '9'; at++) pause = 10 * pause + (*at - '0');
    if (!at || std::strlen(at) <= 2 * BUS_BYTES) {
      std::fputs("the vectors end early, or do not fit the rig\n", stderr);
      std::exit(1);
    }
    const auto digit = [](char c) { return (c & 15) + 9 * (c >> 6); };
    for (size_t i = BUS_BYTES; i-- > 0; at += 2) data[i] = static_cast<uint8_t>(digit(at[1]) * 16 + digit(at[2]));
  }
};

struct Stimulus {
  long long route, inputs, outputs, clocks, tail, whole, reset, due;
  char name[128];
};

class Bench {
 public:
  Vrig rig;
  // The output beat of this stimulus from which to record; −1 for never.
  long long waveFrom = -1;

  bool play(Stimulus stimulus, Lines& stimuli, Lines& answers);
  void finish();

 private:
  long long received = 0;
#if VM_TRACE
  VerilatedVcdC wave;
  uint64_t time = 0;
#endif

  void settle(int clock);
  void reset(long long levels);
};

void Bench::settle(int clock) {
  rig.clk = static_cast<uint8_t>(clock);
  rig.eval();
  // The RTL has called $finish.
  if (Verilated::gotFinish()) std::exit(0);
#if VM_TRACE
  if (waveFrom < 0 || received < waveFrom) return;
  if (!wave.isOpen()) {
    rig.trace(&wave, 99);
    wave.open("wave.vcd");
  }
  wave.dump(time++);
#endif
}

void Bench::reset(long long levels) {
  rig.out_ready = levels & 1;
  rig.in_valid = levels >> 1 & 1;
  rig.reset_ce = levels >> 2 & 1;
  rig.rst = 0;
  // An asynchronous reset acts on its edge.
  settle(0);
  rig.rst = 1;
  for (int edge = 0; edge < 4; edge++) settle(edge % 2);
  rig.in_valid = rig.rst = 0;
}

bool Bench::play(Stimulus stimulus, Lines& stimuli, Lines& answers) {
  BeatReader source(stimuli, stimulus.inputs), sink(answers, stimulus.outputs);
  long long sent = received = 0;
  bool waiting = false;
  rig.route = static_cast<uint8_t>(stimulus.route);
  reset(stimulus.reset);
  for (long long clock = 0; received < stimulus.outputs || stimulus.tail > 0; clock++) {
    if (!rig.in_valid && sent < stimulus.inputs && source.pause-- == 0) {
      rig.in_valid = 1;
      std::memcpy(static_cast<void*>(&rig.in_data), source.data, BUS_BYTES);
    }
    rig.out_ready = received < stimulus.outputs ? sink.pause == 0 : stimulus.whole != 0;
    for (settle(0); !rig.enabled; settle(0)) settle(1);

    if (stimulus.due > 0 && rig.out_valid) {
      if (clock != stimulus.due) {
        std::printf("FAIL %s beat 0 latency got %lld expected %lld\n", stimulus.name, clock, stimulus.due);
        return false;
      }
      stimulus.due = 0;
    }

    const char* fault = nullptr;
    if (received == stimulus.outputs) {
      if (rig.out_valid && stimulus.whole) fault = "extra";
      stimulus.tail--;
    } else if (rig.out_valid && std::memcmp(&rig.out_data, sink.data, BUS_BYTES) != 0) {
      fault = "mismatch";
    } else if (waiting && !rig.out_valid) {
      fault = "withdrawn";
    } else if (clock >= stimulus.clocks) {
      fault = "late";
    } else if (rig.out_valid && rig.out_ready) {
      received++;
      sink.next();
    } else if (rig.out_valid) {
      sink.pause--;
    }
    if (fault) {
      std::printf("FAIL %s beat %lld %s got %s expected %s\n", stimulus.name, received, fault,
                  toHex(&rig.out_data).c_str(), toHex(sink.data).c_str());
      return false;
    }

    waiting = rig.out_valid && !rig.out_ready;
    const bool taken = rig.in_valid && rig.in_ready;
    settle(1);
    if (taken) {
      // Data that is not valid must not matter, so it is made wrong.
      for (uint8_t& byte : source.data) byte = static_cast<uint8_t>(~byte);
      std::memcpy(static_cast<void*>(&rig.in_data), source.data, BUS_BYTES);
      rig.in_valid = 0;
      sent++;
      source.next();
    }
  }
  std::printf("PASS %s %lld\n", stimulus.name, received);
  return true;
}

void Bench::finish() {
  rig.final();
#if VM_TRACE
  if (wave.isOpen()) wave.dump(time);
  wave.close();
#endif
#if VM_COVERAGE
  VerilatedCov::write("coverage.dat");
#endif
}

}  // namespace

int main(int count, char** arguments) {
  long long waveStimulus = -1, waveBeat = 0;
  bool piped = false;
  for (int i = 1; i < count; i++) {
    piped |= std::strcmp(arguments[i], "+piped") == 0;
    std::sscanf(arguments[i], "+wave_stimulus=%lld", &waveStimulus);
    std::sscanf(arguments[i], "+wave_beat=%lld", &waveBeat);
  }
  // Verilator has no undefined value; random registers at power-up show a missing reset instead.
  // They would count as toggles, so coverage goes without.
  Verilated::randReset(VM_COVERAGE ? 0 : 2);
  Verilated::randSeed(1);
  Verilated::traceEverOn(VM_TRACE);
  Bench bench;

  Lines stimuli(piped ? fdopen(3, "r") : std::fopen("stimuli.txt", "r"));
  Lines answers(piped ? fdopen(4, "r") : std::fopen("expected.txt", "r"));
  long long played = 0, failures = 0;
  for (const char* heading; (heading = stimuli.next()); played++) {
    Stimulus s;
    if (std::sscanf(heading, "%lld %lld %lld %lld %lld %lld %lld %lld %127s", &s.route, &s.inputs, &s.outputs, &s.clocks,
                    &s.tail, &s.whole, &s.reset, &s.due, s.name) != 9) {
      std::fputs("a stimulus has no heading\n", stderr);
      return 1;
    }
    bench.waveFrom = played == waveStimulus ? waveBeat : -1;
    if (!bench.play(s, stimuli, answers)) failures++;
    std::fflush(stdout);
  }
  bench.finish();
  std::printf("DONE %lld stimuli, %lld failed\n", played, failures);
  return failures > 0 || played == 0;
}
