// The Verilator bench, the same for every core. It plays stimuli.txt through the rig and compares with expected.txt.
#include <cstdint>
#include <cstring>
#include <fstream>
#include <iostream>
#include <string>
#include <vector>

#include "Vrig.h"
#include "verilated.h"

// Verilator 4 asks for this.
double sc_time_stamp() { return 0; }

namespace {

// The rig's buses are whole 32-bit words, so whatever type Verilator gives them, they are plain little-endian bytes.
using Beat = std::vector<uint8_t>;

Beat parseHex(const std::string& text) {
  Beat beat(text.size() / 2);
  const auto digit = [](char c) { return c <= '9' ? c - '0' : c - 'a' + 10; };
  for (size_t i = 0; i < beat.size(); i++) {
    const size_t at = text.size() - 2 * i - 2;
    beat[i] = static_cast<uint8_t>(digit(text[at]) * 16 + digit(text[at + 1]));
  }
  return beat;
}

std::string toHex(const void* bytes, size_t size) {
  std::string text;
  for (size_t i = size; i-- > 0;) {
    const uint8_t byte = static_cast<const uint8_t*>(bytes)[i];
    text += {"0123456789abcdef"[byte >> 4], "0123456789abcdef"[byte & 15]};
  }
  return text;
}

// One stimulus's share of a vector file, read a beat at a time.
struct BeatReader {
  std::istream& file;
  long left;
  long pause = 0;
  Beat data;

  BeatReader(std::istream& source, long count) : file(source), left(count) { next(); }
  ~BeatReader() {
    while (left > 0) next();
  }
  void next() {
    if (left == 0) return;
    std::string hex;
    file >> pause >> hex;
    data = parseHex(hex);
    data.resize(sizeof(Vrig::in_data));
    left--;
  }
};

struct Stimulus {
  long route, inputs, outputs, clocks, tail;
  bool whole;
  std::string name;
};

void tick(Vrig& rig) {
  rig.eval();
  rig.clk = 1;
  rig.eval();
  rig.clk = 0;
}

void reset(Vrig& rig) {
  rig.in_valid = rig.out_ready = 0;
  rig.rst = 1;
  tick(rig);
  tick(rig);
  rig.rst = 0;
}

bool play(Vrig& rig, Stimulus stimulus, std::istream& stimuli, std::istream& answers) {
  BeatReader source(stimuli, stimulus.inputs), sink(answers, stimulus.outputs);
  const size_t size = sizeof(rig.in_data);
  long sent = 0, received = 0;
  bool waiting = false;
  rig.route = static_cast<uint8_t>(stimulus.route);
  reset(rig);
  for (long clock = 0; received < stimulus.outputs || stimulus.tail > 0; clock++) {
    if (!rig.in_valid && sent < stimulus.inputs && source.pause-- == 0) {
      rig.in_valid = 1;
      std::memcpy(static_cast<void*>(&rig.in_data), source.data.data(), size);
    }
    rig.out_ready = received < stimulus.outputs ? sink.pause == 0 : stimulus.whole;
    rig.eval();

    const char* fault = nullptr;
    if (received == stimulus.outputs) {
      if (rig.out_valid && stimulus.whole) fault = "extra";
      stimulus.tail--;
    } else if (rig.out_valid && std::memcmp(&rig.out_data, sink.data.data(), size) != 0) {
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
      std::cout << "FAIL " << stimulus.name << " beat " << received << ' ' << fault << " got "
                << toHex(&rig.out_data, size) << " expected " << toHex(sink.data.data(), size) << '\n';
      return false;
    }

    waiting = rig.out_valid && !rig.out_ready;
    const bool taken = rig.in_valid && rig.in_ready;
    tick(rig);
    if (taken) {
      // Data that is not valid must not matter, so it is made wrong.
      for (uint8_t& byte : source.data) byte = static_cast<uint8_t>(~byte);
      std::memcpy(static_cast<void*>(&rig.in_data), source.data.data(), size);
      rig.in_valid = 0;
      sent++;
      source.next();
    }
  }
  std::cout << "PASS " << stimulus.name << ' ' << received << '\n';
  return true;
}

}  // namespace

int main() {
  // Verilator has no undefined value; random registers at power-up show a missing reset instead.
  Verilated::randReset(2);
  Verilated::randSeed(1);
  Vrig rig;
  rig.clk = 0;

  std::ifstream stimuli("stimuli.txt"), answers("expected.txt");
  std::string comment;
  std::getline(stimuli, comment);
  std::getline(answers, comment);
  long played = 0, failures = 0;
  for (Stimulus s; stimuli >> s.route >> s.inputs >> s.outputs >> s.clocks >> s.tail >> s.whole >> s.name; played++) {
    if (!play(rig, s, stimuli, answers)) failures++;
  }
  rig.final();
  std::cout << "DONE " << played << " stimuli, " << failures << " failed\n";
  return failures > 0 || played == 0;
}
