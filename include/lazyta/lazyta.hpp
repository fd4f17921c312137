// The lazyta library: load a UPPAAL model and verify its queries. It prints nothing, never exits, and keeps no global
// state.
#pragma once

#include "lazyta/counts.hpp"
#include "lazyta/diagnostic.hpp"
#include "lazyta/model.hpp"
#include "lazyta/options.hpp"
#include "lazyta/reductions.hpp"
#include "lazyta/result.hpp"
#include "lazyta/shortcuts.hpp"
#include "lazyta/trace.hpp"
#include "lazyta/verdict.hpp"
#include "lazyta/verifier.hpp"
