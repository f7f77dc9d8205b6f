<?xml version="1.0"?>
<!DOCTYPE platform SYSTEM "https://simgrid.org/simgrid.dtd">
<!-- The preset table3 on 1,024 nodes, as far as SimGrid has its parameters. -->
<platform version="4.1">
  <cluster id="torus" topology="TORUS" topo_parameters="16,8,8" prefix="node" suffix=""
           radical="0-1023" speed="1Gf" bw="8GBps" lat="246ns" sharing_policy="SPLITDUPLEX"/>
</platform>
