// Every way of saving a model gives the same network, and queries come from the right place.
#include "frontend/models.hpp"

#include <sys/stat.h>

#include <filesystem>
#include <fstream>

namespace lazyta::frontend::testing {
namespace {

const std::string clean_xml = R"(<?xml version="1.0" encoding="utf-8"?>
<!DOCTYPE nta PUBLIC '-//Uppaal Team//DTD Flat System 1.6//EN' 'flat-1_6.dtd'>
<nta><declaration>clock x; // one
int v = 2;</declaration>
<template><name>P</name>
<location id="a" x="1" y="2"><name>A</name></location><location id="b"/><init ref="a"/>
<transition><source ref="a"/><target ref="b"/><label kind="guard">x &lt; v</label></transition></template>
<system>system P;</system>
<queries><query><formula>E&lt;&gt; P.A</formula><comment>café €</comment></query></queries></nta>)";

std::string replaced(std::string text, const std::string& from, const std::string& to) {
  EXPECT_NE(text.find(from), std::string::npos) << from;
  for (std::size_t at = text.find(from); at != std::string::npos; at = text.find(from, at + to.size()))
    text.replace(at, from.size(), to);
  return text;
}

std::string widened(std::size_t width, bool big_endian, bool marked) {
  const std::string narrow = replaced(replaced(clean_xml, "é", "\x01"), "€", "\x02");
  std::string bytes;
  for (const char byte : (marked ? "\x03" : "") + narrow) {
    const unsigned code = byte == 1 ? 0xE9 : byte == 2 ? 0x20AC : byte == 3 ? 0xFEFF : byte;
    for (std::size_t i = 0; i < width; ++i) bytes += static_cast<char>(code >> 8 * (big_endian ? width - 1 - i : i));
  }
  return bytes;
}

std::string summary_of(const std::string& bytes) {
  const Network network = loaded(bytes);
  const Template& drawing = network.templates.at(0);
  std::string text = drawing.name + " " + drawing.name_of(0) + " " + drawing.name_of(1) + " '" +
                     drawing.edges.at(0).guard.text + "' " + shown(network, network.processes.at(0).edges.at(0).guard);
  for (const Query& query : network.queries)
    text += query.kind == Query::Kind::possibly ? " " + query.comment : " refused";
  return text;
}

const std::string clean_summary = "P A _b 'x < v' x<2 café €";

TEST(Files, EveryEncodingGivesTheSameModel) {
  EXPECT_EQ(summary_of(clean_xml), clean_summary);
  EXPECT_EQ(summary_of("\xEF\xBB\xBF" + clean_xml), clean_summary);
  const std::string windows = replaced(replaced(clean_xml, "é", "\xE9"), "€", "\x80");
  EXPECT_EQ(summary_of(windows), clean_summary);
  EXPECT_EQ(summary_of(replaced(windows, "utf-8", "ISO-8859-1")), clean_summary);
  for (unsigned form = 0; form < 8; ++form) {
    EXPECT_EQ(summary_of(widened(form < 4 ? 2 : 4, (form & 1U) != 0, (form & 2U) != 0)), clean_summary) << form;
  }
}

TEST(Files, EveryWayOfSavingGivesTheSameModel) {
  for (const auto& [from, to] : std::vector<std::pair<std::string, std::string>>{
           {"\n", "\r\n"},
           {"\n", "\r"},
           {"<?xml", "\n  <?xml"},
           {"</nta>", "</nta>\n\x1A"},
           {"x &lt; v", "<![CDATA[x < v]]>"},
           {"x &lt; v", "\n x <!-- note -->&#60; v // why\n"},
           {"// one\n", "<![CDATA[// one]]>\n<![CDATA[ ]]>"},
           {"int v", "int\u00A0v"},
           {"<name>", "<name x='0' y='0'>\n "},
           {"</name>", " </name>"},
           {"<location id=\"b\"/>", "<location id='b'><name/><label kind='invariant'> </label></location>"},
           {"</transition>",
            "<label kind='assignment'>/* later */</label><label kind='testcode'>@!</label></transition>"},
           {"</transition>", "<label kind='sync'>not a kind of label</label></transition>"},
           {"<transition>", "<transition controllable='false'>"},
           {"<system>", "<template><name>Q</name><location id='a'/><init ref='a'/></template><system>"},
           {"<system>", "<lsc><name>Chart</name></lsc><system>S = Chart(1);"},
           {"<queries>", "<queries><option key='-o'/><query><formula/></query><query><formula>// no</formula></query>"},
           {"&gt; P.A", "&gt;\n  P.A\n"},
           {"'flat-1_6.dtd'>", "'flat-1_6.dtd' [<!ENTITY e SYSTEM 'no-such-file'>]>"}}) {
    EXPECT_EQ(summary_of(replaced(clean_xml, from, to)), clean_summary) << to;
  }
}

class Folder : public ::testing::Test {
 protected:
  Folder() {
    std::string name = ::testing::TempDir() + "modèle XXXXXX";
    folder = mkdtemp(name.data());
  }
  ~Folder() override { std::filesystem::remove_all(folder); }

  [[nodiscard]] std::filesystem::path write(const std::string& name, const std::string& content) const {
    std::ofstream(folder / name, std::ios::binary) << content;
    return folder / name;
  }

  std::filesystem::path folder;
};

TEST_F(Folder, QueriesComeFromTheFirstSourceThatHasAny) {
  const auto model = write("m.XML", clean_xml);
  const auto beside = write("m.Q", "E<> 1");
  const auto named = write("other.q", "E<> 2");
  EXPECT_EQ(load(model, named, {"E<> 3"}).queries.at(0).text, "E<> 3");
  EXPECT_EQ(load(model, named).queries.at(0).text, "E<> 2");
  EXPECT_EQ(load(model).queries.at(0).xpath, "/nta/queries/query[1]/formula");
  EXPECT_EQ(load(write("m.xta", with_edge(""))).queries.at(0).file, beside.string());
  EXPECT_EQ(load(write("m.ta", with_edge("") + "\nquery { E<> 4 }")).queries.at(0).text, "E<> 4");
}

TEST_F(Folder, AQueryFileHasOneFormulaALine) {
  const Network network =
      load(write("m.xta", with_edge("")),
           write("m.q",
                 "//Header\r\n\r\n/*\r\nFirst EXPECT:T\r\n*/\r\nE<> P.A \\\r\n && true // why\r\n"
                 "E<> (P.A\r\nA[] /* over\r\nlines */ P.B /* EXPECT:F */\r\n/* EXPECT:7 */ sup: 7\r\n/* open"));
  std::vector<std::tuple<int, Query::Kind, std::optional<Verdict>>> found;
  for (const Query& query : network.queries) found.emplace_back(query.line, query.kind, query.expectation.verdict);
  using Kind = Query::Kind;
  EXPECT_EQ(found, (decltype(found){{6, Kind::possibly, Verdict::satisfied},
                                    {8, Kind::faulty, {}},
                                    {9, Kind::invariantly, Verdict::not_satisfied},
                                    {11, Kind::sup, {}},
                                    {12, Kind::faulty, {}}}));
  EXPECT_EQ(network.queries.at(0).comment, "First EXPECT:T");
  EXPECT_EQ(network.queries.at(1).diagnostics.at(0).line, 8);
  EXPECT_EQ(network.queries.at(3).expectation.value, "7");
}

TEST(Files, AnExpectationIsReadAndASavedResultIsNot) {
  const auto expected = [](const std::string& element) {
    return loaded(replaced(clean_xml, "</query>", element + "</query>")).queries.at(0).expectation.verdict;
  };
  EXPECT_EQ(expected("<expect outcome='failure'/>"), Verdict::not_satisfied);
  EXPECT_EQ(expected("<result outcome='failure'/>"), std::nullopt);
}

TEST_F(Folder, WhatIsNoModelIsRefusedByName) {
  const auto refusal = [](const std::filesystem::path& file) -> std::string {
    try {
      return load(file).file;
    } catch (const LoadError& error) {
      EXPECT_EQ(error.diagnostics().at(0).file, file.string());
      return error.diagnostics()[0].message;
    }
  };
  EXPECT_EQ(refusal(folder / "missing.xml"), "Cannot read the file: No such file or directory");
  EXPECT_EQ(refusal(folder), "Cannot read the file: Is a directory");
  EXPECT_EQ(refusal(write("empty.xml", " \n")), "The file is empty");
  EXPECT_HAS(refusal(write("archive.xml", std::string("PK\3\4\0\0data", 10))), "binary data");
  const auto huge = write("huge.xml", "");
  std::filesystem::resize_file(huge, limits::file_size.most * 100);
  EXPECT_HAS(refusal(huge), limits::file_size.what);
  EXPECT_HAS(refusal("/dev/zero"), limits::file_size.what);
}

TEST(Files, SelectLabelsAddUp) {
  const Network network = loaded(replaced(
      clean_xml, "<label", "<label kind='select'>i : int[0,1]</label><label kind='select'>v : int[1,3]</label><label"));
  EXPECT_EQ(network.templates[0].edges.at(0).select_names, (Strings{"i", "v"}));
  ASSERT_EQ(network.processes[0].edges.size(), 6U);
  EXPECT_EQ(shown(network, network.processes[0].edges.back().guard), "x<3");
}

TEST(Files, AnIdThatTwoLocationsHaveNamesTheLaterOne) {
  const Network network = loaded(replaced(clean_xml, "<init", "<location id='b'><name>C</name></location><init"));
  EXPECT_EQ(network.templates[0].name_of(network.processes[0].edges.at(0).target), "C");
}

TEST_F(Folder, AModelGivenAsTheQueryFileGetsOneError) {
  const auto model = write("m.xml", clean_xml);
  for (const std::string& content :
       {clean_xml, widened(2, false, true), clean_xml.substr(clean_xml.find("<nta>")), with_edge("// a\nclock x;"),
        std::string("process P { state A; init A; }\nQ := P();\nsystem Q, P;"), std::string("PK\3\4\0\0data", 10)}) {
    const auto queries = write("other", content);
    try {
      ADD_FAILURE() << load(model, queries).queries.size() << " queries in " << content;
    } catch (const LoadError& error) {
      ASSERT_EQ(error.diagnostics().size(), 1U);
      EXPECT_HAS(error.diagnostics()[0].message, "This is not a query file");
      EXPECT_EQ(error.diagnostics()[0].file, queries.string());
    }
  }
  const std::string headings = "<< The process P (safety) >>\n/* process P() {} system P; */\nE<> P.A";
  EXPECT_EQ(load(model, write("m.q", headings)).queries.at(1).kind, Query::Kind::possibly);
}

TEST_F(Folder, AStoppedModelListsItsQueriesFromEverySource) {
  const Watch impatient([] { throw Stopped("Interrupted"); });
  const std::string slow_to_parse = "int w = 0" + repeated(" + 0", 2000) + ";";
  const auto listed = [&](const std::filesystem::path& model, const std::filesystem::path& queries = {},
                          const Strings& formulas = {}) -> std::string {
    try {
      const Network network = load(model, queries, formulas, impatient);
      const Soundness checked(network);
      return network.stopped ? network.queries.at(0).text : "loaded";
    } catch (const LoadError& error) {
      return error.diagnostics().at(0).message;
    }
  };
  const auto xml = write("m.xml", replaced(clean_xml, "clock x;", "clock x;" + slow_to_parse));
  const auto xta = write("m.xta", with_edge(slow_to_parse));
  const std::string unknown = "Interrupted while loading the model";
  EXPECT_EQ(listed(xml), "E<> P.A");
  EXPECT_EQ(listed(xta), unknown);
  const auto beside = write("m.q", "E<> 1");
  EXPECT_EQ(listed(xta), "E<> 1");
  EXPECT_EQ(listed(xml, beside), "E<> 1");
  EXPECT_EQ(listed(xml, beside, {"E<> 2"}), "E<> 2");
  EXPECT_EQ(listed(write("m.ta", with_edge(slow_to_parse) + "query /* own */ { E<> 3 }")), unknown);

  const auto silent_pipe = folder / "pipe";
  ASSERT_EQ(mkfifo(silent_pipe.c_str(), S_IRWXU), 0);
  EXPECT_EQ(listed(silent_pipe, beside), "E<> 1");
  EXPECT_EQ(listed(xml, silent_pipe), unknown);
}

}  // namespace
}  // namespace lazyta::frontend::testing
