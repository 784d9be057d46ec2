/* Finds the package model that a component names. */
#pragma once

#include "checker/engine/check.h"

/* Returns the package model from this file or a .pkg file in its folder, or null if not found. */
const Outline *search_package(Check *check, Str name, bool must_exist);
