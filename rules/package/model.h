/* Finding the package model that a component names. */
#pragma once

#include "checker/engine/check.h"

/* A package model of this file or its folder; null if there is none. */
const Outline *search_package(Check *check, Str name, bool must_exist);
