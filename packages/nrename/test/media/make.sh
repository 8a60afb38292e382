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
# AVCHD keeps its date in a message before the first picture: here 2024-05-01 10:20:30 at +01:00.
picture -c:v libx264 -bsf:v filter_units=remove_types=6 -f h264 - |
  perl -0777 -pe 's/(?=\0\0\x01\x65)/pack "H*", "00000106051f17ee8c60f84d11d98cd60800200c9a664d44504d021802202405190110203080"/e' |
  ffmpeg -v error -y -f h264 -i - -c copy -bsf:v setts=ts=0 -f mpegts -mpegts_m2ts_mode 1 clip.m2ts
