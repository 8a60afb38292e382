#!/bin/sh
# Makes the files in this folder with tools that share no code with the readers under test.
# Debian: ffmpeg, libimage-exiftool-perl, libheif-examples.
set -eu
cd "$(dirname "$0")"
picture() { ffmpeg -v error -y -f lavfi -i color=gray:96x64 -frames:v 1 "$@"; }
picture bare.jpg
picture photo.jpg
picture -pix_fmt gray -compression_algo deflate photo.tif
heif-enc -o photo.heic bare.jpg >/dev/null
exiftool -q -overwrite_original -DateTimeOriginal='2024:03:10 02:30:00' -Make=Acme -Model='Box 2' \
  -LensModel='50mm f/1.8' -ISO=400 photo.jpg photo.heic photo.tif
for format in mp3 flac m4a ogg; do
  ffmpeg -v error -y -f lavfi -i anullsrc=r=8000:cl=mono -t 0.2 -metadata artist=AC/DC -metadata album='Test Tones' \
    -metadata title=Señal -metadata track=3/9 -metadata disc=2/2 -metadata date=1999 -metadata genre=Rock "song.$format"
done
ffmpeg -v error -y -f lavfi -i anullsrc=r=8000:cl=mono -t 0.2 -fflags +bitexact bare.wma
ffmpeg -v error -y -f lavfi -i anullsrc=r=8000:cl=mono -t 0.2 -metadata YEAR=2000 year.ogg
