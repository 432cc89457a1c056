teavis_tests(picture teavis_picture teavis_raster PkgConfig::CAIRO)
