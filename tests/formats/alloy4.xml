<alloy builddate="unknown">

<instance maxseq="0" command="Run sample for 2 but 1 int" noOverflow="false" filename="">

<intscope bitwidth="1">
  <atoms kind="AtomSet">
  </atoms>
</intscope>
<sig label="seq/Int" ID="0" parentID="1" builtin="yes">
</sig>

<sig label="Int" ID="1" parentID="2" builtin="yes">
</sig>

<sig label="String" ID="3" parentID="2" builtin="yes">
</sig>

<sig label="this/Town" ID="4" parentID="2">
   <atom label="Town$0"/>
   <atom label="Town$1"/>
</sig>

<field label="road" ID="5" parentID="4">
   <tuple> <atom label="Town$1"/> <atom label="Town$0"/> </tuple>
   <types> <type ID="4"/> <type ID="4"/> </types>
</field>

<sig label="univ" ID="2" builtin="yes">
</sig>

<sig label="integer/Bit" ID="6">
   <type ID="1"/>
</sig>

<skolem label="$sample_a" ID="7">
   <tuple> <atom label="Town$1"/> </tuple>
   <types> <type ID="4"/> </types>
</skolem>

<skolem label="$sample_b" ID="8">
   <tuple> <atom label="Town$0"/> </tuple>
   <types> <type ID="4"/> </types>
</skolem>

</instance>

</alloy>
