#!/bin/sh
# Installs or upgrades Tributary as a service, from a checkout or an unpacked tarball. Identity and data are kept.
set -eu
here=$(dirname "$(readlink -f "$0")")
target=/opt/tributary
PATH=$PATH:/usr/sbin:/sbin
usage="usage: sudo ./install.sh [--country CC] [--hotspot] [--radio auto|INTERFACE|MAC] | --uninstall"
fail() { echo "install.sh: $*" >&2 && exit 1; }

country='' radio='' hotspot=false uninstall=false
while [ $# -gt 0 ]; do
  case $1=${2:-} in
    --country=[A-Za-z][A-Za-z]) country=$2 && shift ;;
    --country=*) fail "--country takes a two-letter code, such as US" ;;
    --radio=*[!A-Za-z0-9_.:-]* | --radio= | --radio=-*) fail "--radio takes auto, or an interface's name or MAC" ;;
    --radio=auto) radio=auto && shift ;;
    --radio=*) radio="[\"monitor:$2\"]" && shift ;;
    --hotspot=*) hotspot=true ;;
    --uninstall=*) uninstall=true ;;
    --help=* | -h=*) echo "$usage" && exit ;;
    *) fail "$usage" ;;
  esac
  shift
done
[ "$(id -u)" = 0 ] || fail "this needs root: sudo $0"
if dpkg-query -W -f '${Status}' tributary 2>/dev/null | grep -q ' installed'; then
  fail "Tributary was installed as a .deb; upgrade or remove it with apt"
fi

if $uninstall; then
  [ -x $target/setup ] || fail "Tributary is not installed"
  $target/setup remove
  (cd $target/root && find . -type f) | while read -r file; do rm -f "/$file"; done
  rm -rf $target /var/cache/ados
  if [ -d /run/systemd/system ]; then systemctl daemon-reload; fi
  echo "Tributary is removed. Keys, pairings and recordings stay in /etc/ados and /var/lib/ados."
  exit
fi

needs="batctl:batctl iw:iw wpa_supplicant:wpasupplicant nft:nftables ip:iproute2 rfkill:rfkill"
needs="$needs hostapd:hostapd dnsmasq:dnsmasq-base ffmpeg:ffmpeg java:default-jre-headless"
if [ -f "$here/pom.xml" ]; then needs="$needs javac:default-jdk-headless mvn:maven"; fi
set --
for need in $needs; do command -v "${need%:*}" >/dev/null || set -- "$@" "${need#*:}"; done
[ -e /lib/firmware/regulatory.db ] || set -- "$@" wireless-regdb
if [ $# -gt 0 ]; then
  command -v apt-get >/dev/null || fail "install these first: $*"
  { apt-get update -qq && DEBIAN_FRONTEND=noninteractive apt-get install -y -qq "$@"; } ||
    fail "could not install $*; this step needs the internet"
fi

# The new version is whole and has run once before the old one is touched.
umask 022
rm -rf $target.new && mkdir -p $target.new
if [ -f "$here/pom.xml" ]; then
  runuser -u "$(stat -c %U "$here")" -- "$here/bin/tributary" --version >/dev/null
  cd "$here" && cp -R node/target/dist/* packaging/root packaging/setup packaging/tributary.conf \
    docs install.sh LICENSE $target.new
else
  cp -R "$here"/* $target.new
fi
chmod -R a+rX $target.new
$target.new/bin/tributary --version || fail "the program does not start; it needs Java 17 or later"
if [ -x $target/setup ]; then $target/setup stop; fi
cd / && rm -rf $target && mv $target.new $target
cp -R $target/root/usr /

config=/etc/ados/tributary.conf
set_key() {
  if grep -q "^#\?$1 *=" $config; then sed -i "s|^#\?$1 *=.*|$1 = $2|" $config; else printf '\n%s = %s\n' "$1" "$2" >>$config; fi
}
[ -e $config ] || install -D -m 640 $target/tributary.conf $config
if [ -n "$country" ]; then set_key country "$country"; fi
if [ -n "$radio" ]; then set_key radio "$radio"; fi
if $hotspot; then set_key hotspot.enabled true; fi
$target/setup configure
echo "Tributary is installed. Its settings are in $config."
$target/setup welcome
